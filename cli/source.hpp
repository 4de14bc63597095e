// Text from an argument, a file or standard input, decoded to UTF-8.
#pragma once

#include <istream>
#include <memory>
#include <optional>
#include <string>

namespace quadloop::cli {

class Source {
 public:
  /// A file, or standard input for "-". Throws InputError.
  static Source file(const std::string& path);
  /// A file if the argument names one or is plainly meant to, and otherwise the text itself.
  static Source file_or_text(const std::string& argument);

  /// What error messages call it.
  const std::string& name() const { return name_; }

  std::string read_all();
  /// Does not wait for more than the line, so that a program can talk to a batch through pipes.
  std::optional<std::string> read_line();

 private:
  Source(std::string name, std::unique_ptr<std::istream> stream)
      : name_(std::move(name)), stream_(std::move(stream)) {}
  std::string read_bytes(bool one_line);

  std::string name_;
  std::unique_ptr<std::istream> stream_;
  std::string decoded_;
  std::size_t consumed_ = 0;
};

}  // namespace quadloop::cli
