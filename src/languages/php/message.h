// The class of a message.
#pragma once

#include "languages/common/generation.h"

void php_generate_message(FileGeneration *g, const Message *message);
