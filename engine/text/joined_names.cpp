#include "text/joined_names.hpp"

#include <array>
#include <cctype>

namespace quadloop {

std::string as_product(std::string_view name,
                       const std::unordered_map<std::string_view, Variable>& names) {
  constexpr std::size_t kLongestName = 16;
  if (name.size() < 2 || name.size() > kLongestName) return "";
  // Where the last factor begins, for each length that is a product.
  std::array<std::size_t, kLongestName + 1> last{};
  last.fill(std::string_view::npos);
  last[0] = 0;
  for (std::size_t begin = 0; begin < name.size(); ++begin) {
    if (last[begin] == std::string_view::npos ||
        std::isdigit(static_cast<unsigned char>(name[begin])) != 0)
      continue;
    for (std::size_t end = begin + 1; end <= name.size() - (begin == 0 ? 1 : 0); ++end) {
      const bool splits_number =
          end < name.size() && std::isdigit(static_cast<unsigned char>(name[end])) != 0;
      if (!splits_number && names.contains(name.substr(begin, end - begin))) last[end] = begin;
    }
  }
  std::string product;
  for (std::size_t end = name.size(); end > 0 && last[end] != std::string_view::npos;
       end = last[end])
    product.insert(
        0, std::string(name.substr(last[end], end - last[end])) + (product.empty() ? "" : "*"));
  return product;
}

}  // namespace quadloop
