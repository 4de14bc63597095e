#pragma once

#include <ostream>
#include <streambuf>
#include <string>

#include "quadloop/deadline.hpp"

namespace quadloop {

/// Collects a writer's output. The states of a loop can be far longer than the loop, so this too
/// ends at the deadline, or at the limit on text.
class TextBuffer : public std::streambuf {
 public:
  explicit TextBuffer(const Deadline& deadline) : deadline_(deadline) {}

  /// Throws what cut the text short: Interrupted, LimitExceeded or std::bad_alloc.
  std::string take() &&;

 private:
  std::streamsize xsputn(const char* text, std::streamsize count) override;
  int_type overflow(int_type character) override;

  const Deadline& deadline_;
  std::string text_;
  std::exception_ptr failure_;
};

template <class Write>
std::string written(const Deadline& deadline, Write write) {
  TextBuffer buffer(deadline);
  std::ostream out(&buffer);
  out.imbue(std::locale::classic());
  write(out);
  return std::move(buffer).take();
}

}  // namespace quadloop
