PROTOC = protoc

all: gen/order.pb gen/shop/order.pb.cc

gen/order.pb: proto/shop/order.proto | gen
	$(PROTOC) -Iproto --include_imports -o $@ --dependency_out=gen/set.d $<

gen/shop/order.pb.cc: proto/shop/order.proto | gen
	$(PROTOC) -Iproto --cpp_out=gen --dependency_out=gen/cpp.d $<

gen:
	mkdir gen

-include gen/set.d gen/cpp.d
