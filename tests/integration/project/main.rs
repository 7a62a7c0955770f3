// Exits with 0 if an order survives encoding and decoding.
use prost::Message;

include!(concat!(env!("OUT_DIR"), "/shop.rs"));

fn main() {
    let sent = Order {
        total: Some(Price { cents: 250 }),
        ..Default::default()
    };
    assert_eq!(Order::decode(&*sent.encode_to_vec()), Ok(sent));
}
