#include "text/text_buffer.hpp"

#include "algebra/search.hpp"
#include "quadloop/limits.hpp"

namespace quadloop {

std::string TextBuffer::take() && {
  if (failure_) std::rethrow_exception(failure_);
  return std::move(text_);
}

std::streamsize TextBuffer::xsputn(const char* text, std::streamsize count) {
  // A short answer is still given once the time is up.
  constexpr std::size_t kPollBytes = 1 << 16;
  const auto length = static_cast<std::size_t>(count);
  try {
    if (text_.size() % kPollBytes + length >= kPollBytes) deadline_.poll();
    if (text_.size() + length > limits::kAnswerBytes) {
      throw LimitExceeded("the answer's text passes the limit of " +
                          std::to_string(limits::kAnswerBytes >> 20) + " MiB");
    }
    text_.append(text, length);
    return count;
  } catch (const std::exception&) {
    failure_ = std::current_exception();
    return 0;
  }
}

TextBuffer::int_type TextBuffer::overflow(int_type character) {
  const char byte = traits_type::to_char_type(character);
  return xsputn(&byte, 1) == 1 ? character : traits_type::eof();
}

}  // namespace quadloop
