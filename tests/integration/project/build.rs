fn main() -> std::io::Result<()> {
    prost_build::compile_protos(&["proto/shop/order.proto"], &["proto"])
}
