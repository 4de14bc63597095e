// Z3's command line, as far as the plugin needs to understand it.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace quadloop::dropin {

/// The options that bear on what the plugin may do.
struct Settings {
  bool proofs = false;
  bool cores = false;
  bool global_declarations = false;
  bool output_diverted = false;
  bool errors_reworded = false;
  std::optional<double> timeout_seconds;
  std::optional<double> hard_timeout_seconds;

  /// From `name=value` or (set-option :name value).
  void set(std::string name, std::string_view value);
};

struct Invocation {
  /// Z3 reads one SMT-LIB script, and nothing in the arguments is unfamiliar.
  bool understood = false;
  std::optional<std::string> file;  // standard input if absent
  /// For a child that reads the script from its standard input.
  std::vector<std::string> child_arguments;
  Settings settings;

  explicit Invocation(const std::vector<std::string>& arguments);
};

/// QUADLOOP_Z3, or the first z3 on PATH that is not this program. Throws std::runtime_error.
std::string find_z3();

}  // namespace quadloop::dropin
