// Public. The whole command line, with your own games and methods beside the built-in ones.
#pragma once

#include "nashlag/catalog.h"

namespace nashlag {

/// Returns the exit status: 0 done, 2 bad input, 1 anything else.
int run_program(int argc, const char* const* argv, const Catalog& catalog = {});

}  // namespace nashlag
