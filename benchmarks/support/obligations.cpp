#include "benchmarks/support/obligations.hpp"

#include <iterator>
#include <sstream>

namespace quadloop::bench {

Obligation::Obligation(const std::vector<std::string>& row)
    : id(row.at(0)),
      needs(row.at(1)),
      sort(row.at(2)),
      constants(row.at(3)),
      assuming(row.at(4)),
      conclusion(row.at(5)) {}

std::string Obligation::declarations() const {
  std::string text;
  std::istringstream names(constants);
  for (std::string name; names >> name;) text += "(declare-const " + name + " " + sort + ")";
  return text;
}

std::string Obligation::assertions() const {
  return "(assert " + assuming + ")(assert (not " + conclusion + "))";
}

std::string Obligation::amid_axioms() const {
  return "(declare-sort Boxed 0)(declare-fun box (Int) Boxed)(declare-fun unbox (Boxed) Int)\n"
         "(assert (forall ((v Int)) (! (= (unbox (box v)) v) :pattern ((box v)))))\n(push 1)" +
         declarations() + assertions();
}

std::string Obligation::encoded(const Encoding& encoding) const {
  std::istringstream names(constants);
  return encoding.script({std::istream_iterator<std::string>(names), {}},
                         {assuming, "(not " + conclusion + ")"});
}

}  // namespace quadloop::bench
