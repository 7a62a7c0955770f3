// The defaults of all features in each edition, for --edition_defaults_out.
#pragma once

#include "base/buffer.h"
#include "diag/diagnostic.h"
#include "model/model.h"

// A value of the enum google.protobuf.Edition, by its name without "EDITION_".
bool edition_defaults_bound(Str name, Edition *edition);

// Appends a FeatureSetDefaults for FeatureSet and its loaded extensions, or reports the features
// that are not declared as it needs. A bound that is EDITION_UNKNOWN takes its default.
bool edition_defaults_write(Buffer *out, const Schema *schema, Edition minimum, Edition maximum,
                            Reporter *reporter);
