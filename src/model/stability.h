// What the version at the end of a package's name promises.
#pragma once

#include "model/model.h"

// As in "shop", "shop.v1" and "shop.v2beta1".
typedef enum Stability { UNVERSIONED, STABLE, UNSTABLE } Stability;

Stability package_stability(const Package *package);
