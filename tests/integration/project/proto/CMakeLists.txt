add_library(shop_messages STATIC)
protobuf_generate(TARGET shop_messages PROTOS shop/order.proto shop/price.proto)
target_include_directories(shop_messages PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(shop_messages PUBLIC protobuf::libprotobuf)
