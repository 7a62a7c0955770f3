// Exits with 0 if an order survives encoding and decoding.
#include "shop/order.pb.h"

int main() {
  shop::Order sent;
  sent.mutable_total()->set_cents(250);
  sent.mutable_placed_at()->set_seconds(7);
  shop::Order received;
  bool parsed = received.ParseFromString(sent.SerializeAsString());
  return parsed && received.total().cents() == 250 && received.placed_at().seconds() == 7 ? 0 : 1;
}
