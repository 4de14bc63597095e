#pragma once

#include "plugin/reasoner/lemma.hpp"

namespace quadloop::plugin {

/// Whether the lemma's proof bears it out. One by number theory has none, and passes.
bool is_proved(const Lemma& lemma);

}  // namespace quadloop::plugin
