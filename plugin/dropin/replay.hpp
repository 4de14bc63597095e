// Bringing a new Z3 to the state of the record, and seeing that it got there.
#pragma once

#include "plugin/script/record.hpp"

namespace quadloop::dropin {

class Replay {
 public:
  /// It has no more lines than the client's text had, so that Z3's count of them can be made to
  /// agree with the client's.
  explicit Replay(const Record& record, bool options_only = false);

  /// The first input of the new Z3.
  const std::string& text() const { return text_; }
  /// Its start, up to the first `push`, which later replays are likely to share.
  std::string_view prelude() const { return std::string_view(text_).substr(0, prelude_length_); }
  /// Takes a line of that Z3's output. Returns false for an error in a command that the first Z3
  /// accepted: this one then holds something else.
  bool tolerates(std::string_view line) const;

 private:
  void append(std::string_view command, bool may_fail = false);

  std::string text_;
  std::size_t prelude_length_ = 0;
  Position end_;
  std::vector<std::pair<Position, Position>> rejected_;
};

}  // namespace quadloop::dropin
