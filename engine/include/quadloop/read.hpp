// Readers. They throw InputError, with the position and the cause, and Interrupted at a deadline.
#pragma once

#include <string>
#include <string_view>

#include "quadloop/deadline.hpp"
#include "quadloop/loop.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// The bytes of a file as UTF-8 with \n line ends. Reads UTF-8 and UTF-16, with or without a
/// byte-order mark; a stray byte that is not UTF-8 is taken as Latin-1.
std::string decode_text(std::string_view bytes);

/// Equations as people type them, such as "2x^2 + y = 1 && y = 3z".
Problem parse_infix(std::string_view text, const Deadline& deadline = {});

/// Whether the text holds nothing but spaces and comments.
bool is_blank_infix(std::string_view text);

/// The loops in an answer of `write_json` or `write_text`, or one such loop alone.
std::vector<Loop> parse_loops(std::string_view text, const Problem& problem);

}  // namespace quadloop
