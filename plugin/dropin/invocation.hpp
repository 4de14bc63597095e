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
  /// An option under which the user's Z3 may not read terms as ours does; empty if there is none.
  std::string exotic_option;
  /// Under smtlib2_compliant, -1 is a symbol. Z3 keeps what it has read when the mode ends.
  bool has_signed_symbols = false;
  /// The flag -model, with which Z3 prints the last model when it exits.
  bool ends_with_model = false;
  /// The flag -st, with which it prints its statistics then.
  bool ends_with_statistics = false;
  bool has_resource_limit = false;
  std::optional<double> timeout_seconds;
  std::optional<double> hard_timeout_seconds;

  /// Z3 ignores case, and takes - for _.
  static std::string normal_name(std::string_view name);
  void set(std::string_view option, std::string_view value);
  /// Takes a `set-option` command.
  void follow(std::string_view command);
};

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
