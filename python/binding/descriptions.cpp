#include "python/binding/descriptions.hpp"

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "base/suggestion.hpp"
#include "figures/layout.hpp"
#include "figures/markup.hpp"
#include "figures/ticks.hpp"
#include "input/signatures.hpp"

namespace eastsim::python {

namespace nb = nanobind;

void bind_commands(nb::module_& module) {
  nb::enum_<Kind>(module, "Kind")
      .value("number", Kind::number)
      .value("numbers", Kind::numbers)
      .value("count", Kind::count)
      .value("counts", Kind::counts)
      .value("toggle", Kind::toggle)
      .value("choice", Kind::choice)
      .value("text", Kind::text)
      .value("spins", Kind::spins)
      .value("graph", Kind::graph)
      .value("distribution", Kind::distribution)
      .value("sweep", Kind::sweep);
  nb::class_<Parameter>(module, "Parameter")
      .def_ro("name", &Parameter::name)
      .def_ro("kind", &Parameter::kind)
      .def_ro("words", &Parameter::words)
      .def_ro("per_point", &Parameter::per_point)
      .def_prop_ro("accepts", &Parameter::accepts)
      .def_prop_ro("description",
                   [](const Parameter& parameter) { return parameter.description(false); });
  nb::class_<input::Signature>(module, "Command")
      .def_ro("name", &input::Signature::name)
      .def_ro("description", &input::Signature::description)
      .def_ro("parameters", &input::Signature::parameters, nb::rv_policy::copy);
  module.def("simulation_commands", input::simulation_signatures);
  module.def("theory_commands", input::theory_signatures);
  module.def("flag_meant", [](const std::string& word, const std::vector<std::string>& flags) {
    return flag_meant(word, flags);
  });
}

void bind_figures(nb::module_& module) {
  using namespace plot;
  nb::enum_<Mark>(module, "Mark")
      .value("points", Mark::points)
      .value("open_points", Mark::open_points)
      .value("line", Mark::line)
      .value("dashes", Mark::dashes)
      .value("dots", Mark::dots)
      .value("bold_line", Mark::bold_line)
      .value("box", Mark::box)
      .value("filled_box", Mark::filled_box)
      .value("band", Mark::band);
  nb::enum_<KeyPlace>(module, "KeyPlace")
      .value("none", KeyPlace::none)

      .value("below", KeyPlace::below)

      .value("bottom_left", KeyPlace::bottom_left)
      .value("bottom_right", KeyPlace::bottom_right);
  nb::enum_<Frame>(module, "Frame")
      .value("box", Frame::box)
      .value("x_axis", Frame::x_axis)
      .value("none", Frame::none);
  nb::enum_<Height>(module, "Height")
      .value("normal", Height::normal)
      .value("subscript", Height::subscript)
      .value("superscript", Height::superscript);
  nb::class_<TextSpan>(module, "TextSpan")
      .def_ro("text", &TextSpan::text)
      .def_ro("is_italic", &TextSpan::is_italic)
      .def_ro("height", &TextSpan::height);
  module.def("spans_of", [](const std::string& markup) { return spans_of(markup); });
  nb::class_<Curve>(module, "Curve")
      .def_prop_ro("data",
                   [](const Curve& curve) {
                     std::vector<std::array<double, 4>> rows;
                     rows.reserve(curve.data.size());
                     for (const Datum& d : curve.data) rows.push_back({d.x, d.y, d.error, d.width});
                     return rows;
                   })
      .def_ro("mark", &Curve::mark)
      .def_ro("colour", &Curve::colour)
      .def_ro("title", &Curve::title)
      .def_ro("symbol", &Curve::symbol);
  nb::class_<Tick>(module, "Tick").def_ro("place", &Tick::place).def_ro("text", &Tick::text);
  nb::class_<Label>(module, "Label")
      .def_ro("x", &Label::x)
      .def_ro("y", &Label::y)
      .def_ro("text", &Label::text);
  nb::class_<Axis>(module, "Axis")
      .def_ro("label", &Axis::label)
      .def_ro("logarithmic", &Axis::logarithmic)
      .def_ro("low", &Axis::low)
      .def_ro("high", &Axis::high)
      .def_ro("ticks", &Axis::ticks)
      .def_prop_ro("numbers", log_axis_numbers)
      .def_ro("step", &Axis::step)
      .def_prop_ro("step_across", step_of_numbers)
      .def_ro("is_shared", &Axis::is_shared);
  nb::class_<Image>(module, "Image")
      .def_ro("width", &Image::width)
      .def_prop_ro("pixels", [](const Image& image) {
        return nb::bytes(image.pixels.data(), image.pixels.size());
      });
  module.def("ink_colours",
             [] { return std::vector<std::string>(kInkColours.begin(), kInkColours.end()); });
  nb::class_<AnimationFrame>(module, "AnimationFrame")
      .def_ro("label", &AnimationFrame::label)
      .def_ro("image", &AnimationFrame::image);
  nb::class_<FigureLayout>(module, "FigureLayout")
      .def_ro("caption_lines", &FigureLayout::caption_lines)
      .def_ro("key_panel", &FigureLayout::key_panel)
      .def_ro("key_columns", &FigureLayout::key_columns)
      .def_ro("height", &FigureLayout::height)
      .def_ro("bottom", &FigureLayout::bottom)
      .def_ro("top", &FigureLayout::top);
  nb::class_<Panel>(module, "Panel")
      .def_ro("x", &Panel::x)
      .def_ro("y", &Panel::y)
      .def_ro("curves", &Panel::curves)
      .def_ro("key", &Panel::key)
      .def_ro("colour_bar", &Panel::colour_bar)
      .def_ro("image", &Panel::image)
      .def_ro("place", &Panel::place)
      .def_ro("labels", &Panel::labels)

      .def_ro("frame", &Panel::frame)
      .def_ro("is_square", &Panel::is_square);
  nb::class_<Figure>(module, "Figure")
      .def_ro("name", &Figure::name)
      .def_ro("panels", &Figure::panels)
      .def_ro("width", &Figure::width)
      .def_ro("frames", &Figure::frames)
      .def_prop_ro("is_animated", [](const Figure& figure) { return !figure.frames.empty(); })
      .def_prop_ro("layout", layout_of);
  module.def("shade", [](double share) { return shade(std::clamp(share, 0.0, 1.0)); });
}

}  // namespace eastsim::python
