// The model as FileDescriptorProto bytes.
#pragma once

#include "base/buffer.h"
#include "model/model.h"

typedef struct DescriptorForm {
  bool retains_options;
  bool has_source_info;    // The files must have been compiled with it.
  bool omits_derived_json; // `json_name` only where the source spells it out.
} DescriptorForm;

// Appends one FileDescriptorProto, as field `number` of some message.
void descriptor_write_file(Buffer *out, uint32_t number, const File *file, DescriptorForm form);
