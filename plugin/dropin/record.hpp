// The commands that are in force in the user's Z3, as text. Replaying them brings another Z3 to the
// same goal.
#pragma once

#include <map>
#include <vector>

#include "plugin/dropin/command.hpp"
#include "plugin/dropin/invocation.hpp"

namespace quadloop::dropin {

class Record {
 public:
  enum class Kind { kOption, kLogic, kPush, kDeclaration, kAssertion, kNames, kOther };
  struct Entry {
    Kind kind;
    std::string text;
    bool rejected = false;
    bool has_product = false;
  };

  explicit Record(const Settings& settings) : settings_(settings) {}

  /// Takes each command once Z3 has dealt with it.
  void add(const Command& command);

  const std::vector<Entry>& entries() const { return entries_; }
  const Settings& settings() const { return settings_; }
  bool has_product() const { return products_ > 0; }
  /// Changes whenever Z3 forgets the result of the last check.
  std::size_t epoch() const { return epoch_; }
  /// From (set-info :status ...).
  const std::string& expected_status() const { return expected_status_; }
  /// Why the entries may not be what Z3 holds; empty if they are.
  std::string_view doubt() const { return doubt_; }

  /// The entries from a position on.
  std::string replay(std::size_t first = 0) const;
  /// The limits and output channels, which would hinder a replay and so come after it.
  std::string late_options() const;

 private:
  struct Scope {
    std::size_t entry, levels;
  };

  void append(Kind kind, std::string text, const Command& command);
  void set_option(const Command& command);
  void change_scope(std::string_view name, const Command& command);
  void pop(std::size_t levels);
  template <class Keep>
  void filter(std::size_t first, Keep keep);

  Settings settings_;
  std::vector<Entry> entries_;
  std::vector<Scope> scopes_;
  std::map<std::string, std::string> late_options_;
  std::size_t depth_ = 0, products_ = 0, epoch_ = 0;
  std::string expected_status_;
  std::string_view doubt_;
};

}  // namespace quadloop::dropin
