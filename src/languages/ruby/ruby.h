// The generators for Ruby.
#pragma once

#include "languages/common/generation.h"

// NAME_pb.rb.
void ruby_generate(FileGeneration *g);

// NAME_services_pb.rb, if the file has a service.
void ruby_generate_grpc(FileGeneration *g);

// NAME_pb.rbs.
void ruby_generate_signatures(FileGeneration *g);
