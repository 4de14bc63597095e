#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "quadloop/polynomial.hpp"

namespace quadloop {

/// The name as a product of two or more of the other names, as "x*y" for xy; or nothing.
std::string as_product(std::string_view name,
                       const std::unordered_map<std::string_view, Variable>& names);

}  // namespace quadloop
