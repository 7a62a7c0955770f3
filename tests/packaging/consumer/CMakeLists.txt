# A project that uses cproto: fetched from ORIGIN if that is set, and otherwise as installed.
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES C)
enable_testing()

if(ORIGIN)
  include(FetchContent)
  FetchContent_Declare(cproto GIT_REPOSITORY "${ORIGIN}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(cproto)
else()
  find_package(cproto 0.1 REQUIRED)
endif()

foreach(kind static shared)
  add_executable(with_${kind} main.c)
  target_link_libraries(with_${kind} PRIVATE cproto::${kind})
endforeach()

cproto_generate(TARGET with_static PROTOS proto/shop/order.proto proto/shop/stock.proto
                IMPORT_DIRS proto DESCRIPTOR_SET shop.pb FLAGS --include_imports)

cproto_generate(TARGET messages PROTOS proto/shop/order.proto proto/shop/stock.proto
                IMPORT_DIRS proto LANGUAGE cpp OUT_DIR cpp)

add_executable(plugin plugin.c)
cproto_generate(TARGET plugged PROTOS proto/shop/order.proto IMPORT_DIRS proto
                LANGUAGE sample PLUGIN plugin OPTIONS a=1 b OUT_DIR plugged)
