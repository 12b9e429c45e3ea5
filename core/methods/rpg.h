#pragma once

#include "nashlag/method.h"

namespace nashlag {

MethodType rpg_type();
MethodType rpg_tracking_type();

}  // namespace nashlag
