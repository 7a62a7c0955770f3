// The words with which a SARIF report describes each rule that it names.
#pragma once

#include "diag/formats.h"

RuleDescriber rule_help_of;
