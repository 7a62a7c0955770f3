// Each element's resolved features, and where they come from, as text for people.
#pragma once

#include "migrate/catalog.h"

typedef struct ExplainRequest {
  const File *file;
  const Element *element; // The only one to explain, or NULL for all.
  const Catalog *catalog;
  const bool *languages; // By Language: whose features to show even if the file imports none.
  bool shows_all;        // Also the defaults that mean nothing to that kind of element.
} ExplainRequest;

void explain_features(Buffer *out, const ExplainRequest *request);
