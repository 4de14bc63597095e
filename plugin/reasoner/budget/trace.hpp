#pragma once

#include <ostream>

#include "plugin/reasoner/budget/effort.hpp"

namespace quadloop::plugin {

/// Lets a person watch the search. Each line begins with the work that has been spent.
class Trace {
 public:
  /// Nothing is written without a stream.
  Trace(std::ostream* out, const Effort& effort) : out_(out), effort_(effort) {}

  /// `write` takes the stream. It is not counted as work.
  template <class Write>
  void operator()(Write write) const {
    if (out_ == nullptr) return;
    const Deadline never;
    const Meter uncounted(never);
    *out_ << effort_.spent() << '\t';
    write(*out_);
    *out_ << std::endl;
  }

 private:
  std::ostream* out_;
  const Effort& effort_;
};

}  // namespace quadloop::plugin
