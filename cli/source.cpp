#include "cli/source.hpp"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

#include "quadloop/limits.hpp"
#include "quadloop/read.hpp"
#include "text/infix_lexer.hpp"

namespace quadloop::cli {
namespace {

bool looks_like_path(const std::string& argument) {
  const std::string extension = std::filesystem::path(argument).extension();
  const bool has_extension =
      extension.size() > 1 && std::isalpha(static_cast<unsigned char>(extension[1])) != 0;
  return argument.find_first_of("=<>^*+(") == std::string::npos &&
         (has_extension || argument.find('/') != std::string::npos || is_plain_name(argument));
}

}  // namespace

Source Source::file(const std::string& path) {
  if (path == "-") return {"<stdin>", std::make_unique<std::istream>(std::cin.rdbuf())};
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored))
    throw InputError(path + ": is a folder, not a file");
  auto stream = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*stream) throw InputError(path + ": " + std::generic_category().message(errno));
  return {path, std::move(stream)};
}

Source Source::file_or_text(const std::string& argument) {
  std::error_code ignored;
  if (argument == "-" || std::filesystem::exists(argument, ignored) || looks_like_path(argument))
    return file(argument);
  return {"<argument>", std::make_unique<std::istringstream>(argument)};
}

std::string Source::read_bytes(bool one_line) {
  std::string bytes;
  std::streambuf& buffer = *stream_->rdbuf();
  for (int c = buffer.sbumpc(); c != EOF; c = buffer.sbumpc()) {
    if (bytes.size() == limits::kInputBytes)
      throw InputError(name_ + ": the input passes the limit of " +
                       std::to_string(limits::kInputBytes >> 20) + " MiB");
    bytes += static_cast<char>(c);
    // UTF-16 has a zero byte beside each line break, and is read whole.
    if (c == 0 || (bytes.size() == 2 && bytes == "\xFF\xFE")) one_line = false;
    if (one_line && c == '\n') break;
  }
  return bytes;
}

std::string Source::read_all() { return decode_text(read_bytes(false)); }

std::optional<std::string> Source::read_line() {
  if (consumed_ >= decoded_.size()) {
    decoded_ = decode_text(read_bytes(true));
    consumed_ = 0;
    if (decoded_.empty()) return std::nullopt;
  }
  const std::size_t end = std::min(decoded_.find('\n', consumed_), decoded_.size());
  const std::size_t begin = std::exchange(consumed_, end + 1);
  return decoded_.substr(begin, end - begin);
}

}  // namespace quadloop::cli
