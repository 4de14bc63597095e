// Z3's command line, as far as the plugin needs to understand it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "plugin/script/settings.hpp"

namespace quadloop::dropin {

struct Invocation {
  /// Why the plugin cannot take part; empty if Z3 reads one SMT-LIB script and all flags are known.
  std::string obstacle;
  bool has_input = false;
  std::optional<std::string> file;  // standard input if absent
  /// All but the input.
  std::vector<std::string> child_arguments;
  Settings settings;

  explicit Invocation(const std::vector<std::string>& arguments);
  bool is_regular_file() const;
};

/// QUADLOOP_Z3, or the first z3 on PATH that is not this program. Throws std::runtime_error.
std::string find_z3();

}  // namespace quadloop::dropin
