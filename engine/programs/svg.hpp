// The little SVG that plots need.
#pragma once

#include <array>
#include <iosfwd>
#include <string>
#include <vector>

namespace quadloop {

struct Pixel {
  double x = 0, y = 0;
};

/// Opens the picture, and closes it with the object. Styles are SVG attributes.
class Svg {
 public:
  Svg(std::ostream& out, int width, int height, std::string_view title);
  Svg(const Svg&) = delete;
  Svg& operator=(const Svg&) = delete;
  ~Svg();

  void line(const std::vector<Pixel>& points, std::string_view style);
  void segments(const std::vector<std::array<Pixel, 2>>& ends, std::string_view style);
  void dot(Pixel centre, double radius, std::string_view style);
  /// `anchor` is start, middle or end. The content is shown as it is, whatever it holds.
  void text(Pixel place, std::string_view anchor, std::string_view content,
            std::string_view style = "");

 private:
  std::ostream& out_;
};

}  // namespace quadloop
