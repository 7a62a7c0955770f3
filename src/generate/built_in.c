// The table of protoc's generators.
#include "generate/built_in.h"

// Left out are the parameters that look at all inputs, such as Java's output_list_file and PHP's
// aggregate_metadata. Rust makes one crate of them.
const BuiltIn BUILT_INS[] = {
    {"cpp", true, "dllexport_decl,lite,speed,code_size,annotate_headers,proto_h"},
    {"csharp", true, "file_extension,base_namespace,internal_access,serializable"},
    {"java", true, "lite,immutable,shared,annotate_code"},
    {"kotlin", true, "lite,immutable,shared,annotate_code"},
    {"objc", true, "runtime_import_prefix,generate_for_named_framework"},
    {"php", true, ""},
    {"pyi", true, "annotate_code"},
    {"python", false, "pyi_out"},
    {"rbs", true, ""},
    {"ruby", false, ""},
    {"rust", true, NULL},
};

const size_t BUILT_IN_COUNT = COUNT_OF(BUILT_INS);

const BuiltIn *built_in_named(Str name) {
  FOR_EACH(const BuiltIn, built_in, BUILT_INS, BUILT_IN_COUNT)
    if (str_is(name, built_in->name))
      return built_in;
  return NULL;
}

static bool is_listed(Str list, Str wanted) {
  for (Str item; str_split(&list, ',', &item);)
    if (str_equal(item, wanted))
      return true;
  return false;
}

bool built_in_is_separable(const BuiltIn *built_in, Str parameter) {
  if (!built_in->separable_parameters)
    return false;

  for (Str setting; str_split(&parameter, ',', &setting);)
    if (setting.size &&
        !is_listed(str_from(built_in->separable_parameters), str_before(setting, '=')))
      return false;
  return true;
}

bool built_in_reads_files(Str parameter) {
  for (Str setting; str_split(&parameter, ',', &setting);) {
    Str name = str_before(setting, '=');
    if (str_ends_with(name, STR("_path")) || str_ends_with(name, STR("_mapping")))
      return true;
  }
  return false;
}
