// The user's options that steer instantiation. A verifier's axioms are tuned to them.
#pragma once

#include <z3++.h>

#include <map>
#include <string>

namespace quadloop::plugin {

class Steering {
 public:
  /// Takes any option, such as `smt.case_split`, and keeps those that steer.
  void follow(std::string_view option, std::string_view value);

  /// How many instances may lead to one.
  unsigned usual_depth() const;
  void add_to(z3::params& options) const;
  /// Z3 reads its eager threshold from the process's parameters alone, so without this it makes
  /// deep instances later than the user's Z3 does. Only for a process of our own.
  void set_globally() const;

  friend bool operator==(const Steering&, const Steering&) = default;

 private:
  std::map<std::string, unsigned, std::less<>> values_;
};

}  // namespace quadloop::plugin
