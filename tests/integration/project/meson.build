project('shop', 'cpp')

protoc = find_program('protoc', version: '>=36')
messages = generator(
  protoc,
  output: ['@BASENAME@.pb.cc', '@BASENAME@.pb.h'],
  arguments: ['--proto_path=@CURRENT_SOURCE_DIR@/proto', '--cpp_out=@BUILD_DIR@', '@INPUT@'],
).process(
  'proto/shop/order.proto',
  'proto/shop/price.proto',
  preserve_path_from: meson.current_source_dir() / 'proto',
)
executable('shop', 'main.cc', messages, dependencies: dependency('protobuf'))
