# find_package(cproto) gives the program cproto::cproto, the libraries cproto::shared and
# cproto::static, and the function cproto_generate().
include("${CMAKE_CURRENT_LIST_DIR}/cproto-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/cproto-generate.cmake")
