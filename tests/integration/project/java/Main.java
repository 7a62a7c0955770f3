import shop.OrderOuterClass.Order;

/** Exits with 0 if an order survives encoding and decoding. */
public final class Main {
  public static void main(String[] arguments) throws Exception {
    Order.Builder sent = Order.newBuilder();
    sent.getTotalBuilder().setCents(250);
    sent.getPlacedAtBuilder().setSeconds(7);

    Order received = Order.parseFrom(sent.build().toByteArray());
    boolean isWhole =
        received.getTotal().getCents() == 250 && received.getPlacedAt().getSeconds() == 7;
    System.exit(isWhole ? 0 : 1);
  }
}
