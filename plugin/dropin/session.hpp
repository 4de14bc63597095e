// The SMT-LIB dialogue. Commands go to the child as they are; a few get something added.
#pragma once

#include "plugin/dropin/advice.hpp"
#include "plugin/dropin/child.hpp"
#include "plugin/dropin/tracker.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::dropin {

class Session {
 public:
  Session(Child& child, const Settings& settings);

  /// Takes the next piece of the client's text.
  void feed(std::string_view text);
  [[noreturn]] void finish();

 private:
  void handle(std::string_view command);
  void check(std::string_view name, std::string_view command);
  void use_tactic(std::string_view name, std::string_view command);
  bool is_valid_tactic(std::string_view command);
  void list_assertions(std::string_view command);

  /// Asserts what the reasoner finds, and returns it.
  Advice give_advice(const std::vector<std::string_view>& assumptions);
  bool answer_by_witness(const Advice& advice, const std::vector<std::string_view>& assumptions,
                         std::string_view command);
  void forward(std::string_view text);
  /// Keeps Z3's count of lines right when a command is not forwarded.
  void skip(std::string_view command);

  Child& child_;
  Settings settings_;
  smt2::Splitter splitter_;
  std::string open_command_;
  Tracker tracker_;
  plugin::Oracle oracle_;

  std::size_t line_ = 1;
  bool has_advised_ = false;
};

}  // namespace quadloop::dropin
