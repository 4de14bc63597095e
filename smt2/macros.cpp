// Terms are shared, so `let` and a function without arguments cost nothing when used again. Each
// call of a function with arguments copies its body.
#include "smt2/macros.hpp"

#include <unordered_map>

#include "quadloop/limits.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::smt2 {

std::optional<std::string_view> first_oversized_command(std::string_view script) {
  std::unordered_map<std::string_view, std::size_t> body_sizes;
  std::size_t copied = 0;
  for (std::string_view rest = skip_blanks(script); !rest.empty();) {
    Splitter splitter;
    const std::string_view command = rest.substr(0, splitter.scan(rest).value_or(rest.size()));
    rest = skip_blanks(rest.substr(command.size()));
    if (splitter.deepest() > limits::kSmtNesting) return command;
    const auto parts = elements(command, command_name(command) == "define-fun" ? 3 : 0);
    const bool has_arguments = parts.size() == 3 && !elements(parts[2], 1).empty();
    if (!has_arguments && body_sizes.empty()) continue;
    std::size_t size = 0;
    for_each_atom(command, [&](std::string_view atom) {
      const auto called = body_sizes.find(atom);
      const std::size_t copy = called != body_sizes.end() ? called->second : 0;
      size += 1 + copy;
      copied += copy;
    });
    if (copied > limits::kMacroTerms + 8 * script.size()) return command;
    if (has_arguments) body_sizes[unquoted(parts[1])] = size;
  }
  return std::nullopt;
}

}  // namespace quadloop::smt2
