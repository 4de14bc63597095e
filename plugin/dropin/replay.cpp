#include "plugin/dropin/replay.hpp"

#include <algorithm>

#include "smt2/syntax.hpp"

namespace quadloop::dropin {

Replay::Replay(const Record& record, bool options_only) {
  // The client has seen the warnings once.
  append("(set-option :diagnostic-output-channel \"/dev/null\")");
  for (const Record::Entry& entry : record.entries()) {
    if (!options_only || entry.kind == Record::Kind::kOption) append(entry.text, entry.rejected);
    if (entry.kind != Record::Kind::kPush || prelude_length_ > 0) continue;
    // Z3 looks one character past a command before it acts.
    append(" ");
    prelude_length_ = text_.size();
  }
  append("(set-option :diagnostic-output-channel \"stderr\")");
}

void Replay::append(std::string_view command, bool may_fail) {
  const Position start = end_;
  // Z3 gives the place of some errors as that of the next token, which must not be a command's.
  const std::string line = smt2::on_one_line(command) + (may_fail ? "(echo \"\")" : "");
  text_ += line;
  end_.advance(line);
  if (may_fail) rejected_.emplace_back(start, end_);
}

bool Replay::tolerates(std::string_view line) const {
  if (!line.starts_with("(error")) return true;
  const auto error = LocatedError::of(line);
  // An error without a place cannot be told from one that is expected.
  if (!error || error->place.line == 0) return !rejected_.empty();
  const auto span =
      std::ranges::lower_bound(rejected_, error->place, {}, &std::pair<Position, Position>::second);
  return span != rejected_.end() && span->first <= error->place;
}

}  // namespace quadloop::dropin
