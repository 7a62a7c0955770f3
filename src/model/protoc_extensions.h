// The extensions of descriptor.proto's messages that are compiled into protoc.
//
// protoc treats them as it does the standard options: it writes them in number order, ahead of the
// extensions that it has only read from a schema. Matching its bytes takes the same list.
#pragma once

#include "base/str.h"

// `extendee` is a message's name in package google.protobuf, such as "FeatureSet".
bool protoc_has_extension(Str extendee, uint32_t number);
