// Loops as programs in other languages, and as a picture.
#pragma once

#include <iosfwd>

#include "quadloop/write.hpp"

namespace quadloop {

enum class Language { kBoogie, kDafny, kC, kPython };
/// "boogie", "dafny", "c" or "python".
std::optional<Language> language_named(std::string_view name);

/// Boogie and Dafny get a procedure with the loop and its invariant. C and Python get a program
/// that runs `layout.steps` steps, or 10, and asserts the invariant; a loop with a guard runs to
/// its end instead. Any other answer becomes a comment.
void write_program(std::ostream& out, const Problem& problem, const SynthesisAnswer& answer,
                   Language language, const Layout& layout = {});

/// An SVG of the first `steps` states, or of as many as read well if that is 0.
void write_plot(std::ostream& out, const Problem& problem, const Loop& loop, std::size_t steps = 0);
/// The same for `layout.steps`, with the values of the parameters that `write_program` uses.
void write_plot(std::ostream& out, const Problem& problem, const Loop& loop, const Layout& layout);

}  // namespace quadloop
