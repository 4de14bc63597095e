#pragma once

#include "plugin/reading/services.hpp"

namespace quadloop::dropin {

/// Loads the library on the first call. Throws std::runtime_error if it cannot.
const Services& services();

}  // namespace quadloop::dropin
