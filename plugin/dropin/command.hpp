// One command of the client, and what the plugin has to do with it.
#pragma once

#include <string>

namespace quadloop::dropin {

/// Lines count from 1 and columns from 0.
struct Position {
  std::size_t line = 1, column = 0;

  void advance(std::string_view text);
  /// As Z3's errors give it: on the first line its columns count from 1.
  std::string str() const;
  friend auto operator<=>(const Position&, const Position&) = default;
};

enum class Role {
  kPlain,
  /// A check on which the plugin may have a second opinion.
  kCheck,
  /// A question about such a check, such as `get-model`.
  kQuery,
  /// `apply` with the tactic `quadloop`.
  kApply,
  kGetLoop,
};

struct Command {
  std::string gap;  // the blanks and comments before it
  std::string text;
  Position start;
  Role role = Role::kPlain;
  bool has_product = false;
  bool names_our_tactic = false;
  /// Z3 complained of it, or may have.
  bool rejected = false;
  /// Z3's errors were going where we do not see them.
  bool unheard = false;

  std::string_view name() const;
  /// The same command without what Z3 does not know, and of the same length.
  std::string for_z3() const;
  /// With another tactic wherever `quadloop` stands.
  std::string with_tactic(std::string_view replacement) const;
  /// An error about it, in Z3's form.
  std::string error(std::string_view message) const;
};

/// `may_be_nonlinear` says whether a product has been seen since the last reset.
void classify(Command& command, bool may_be_nonlinear);

}  // namespace quadloop::dropin
