# What a build for Windows adds to the plugins. The script `windows` runs these under Wine.
add_executable(windows_test windows_test.c)
target_link_libraries(windows_test PRIVATE cproto_core)
add_test(NAME unit/windows COMMAND windows_test)
add_test(NAME program/compiles
         COMMAND cproto -I${PROJECT_SOURCE_DIR}/docs/example/proto -o order.pb --python_out=.
                 --plugin=$<TARGET_FILE:protoc-gen-echo> --echo_out=. shop/order.proto)

if(CMAKE_CROSSCOMPILING)
  add_executable(git git_bridge.c)
  target_link_libraries(git PRIVATE cproto_core)
  set_target_properties(git PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${case_path}/with-git")
endif()
