#pragma once

#include <ostream>
#include <string_view>

namespace quadloop {

/// For destructors, which must not throw even if the caller's stream is set to.
inline void write_closing(std::ostream& out, std::string_view text) noexcept {
  try {
    out << text;
  } catch (const std::exception&) {
    // The stream stays bad, and says so at its next use.
  }
}

}  // namespace quadloop
