cmake_minimum_required(VERSION 3.16)
project(shop LANGUAGES CXX)
find_package(Protobuf REQUIRED)

# protobuf_generate names its outputs by their place under the folder that calls it.
add_subdirectory(proto)
add_executable(shop main.cc)
target_link_libraries(shop PRIVATE shop_messages)
