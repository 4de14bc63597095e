// Commands must end in the same places however the text is cut into pieces.
#include <cstdlib>

#include "smt2/macros.hpp"
#include "smt2/syntax.hpp"

namespace {

using namespace quadloop::smt2;

std::vector<std::pair<std::size_t, std::size_t>> commands_in(std::string_view text,
                                                             std::size_t piece) {
  std::vector<std::pair<std::size_t, std::size_t>> commands;
  Splitter splitter;
  for (std::size_t offset = 0; offset < text.size();) {
    const std::string_view next = text.substr(offset, piece);
    const auto end = splitter.scan(next);
    offset += end.value_or(next.size());
    if (end) commands.emplace_back(offset - splitter.command_length(), splitter.command_length());
  }
  return commands;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const auto commands = commands_in(text, SIZE_MAX);
  if (commands != commands_in(text, 1)) std::abort();
  for (const auto& [offset, length] : commands) {
    const std::string_view command = text.substr(offset, length);
    if (length > 0 && (command.front() != '(' || command.back() != ')')) std::abort();
    // The tokeniser must see the brackets that the splitter saw.
    long depth = 0;
    for (std::string_view rest = skip_blanks(command); !rest.empty();
         rest = skip_blanks(rest.substr(first_token(rest).size()))) {
      depth += static_cast<long>(rest[0] == '(') - static_cast<long>(rest[0] == ')');
    }
    if (depth != 0) std::abort();
    for (const std::string_view element : elements(command)) elements(element);
  }
  first_oversized_command(text);
  return 0;
}
