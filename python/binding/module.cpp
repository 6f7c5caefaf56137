// The extension module eastsim._core. Text that came from a user can hold any bytes, so it is
// passed as bytes.
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstring>
#include <system_error>

#include "base/row.hpp"
#include "base/version.hpp"
#include "figures/terminal.hpp"
#include "model/rule_flags.hpp"
#include "python/binding/descriptions.hpp"
#include "python/binding/job.hpp"

namespace eastsim::python {
namespace {

namespace nb = nanobind;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

nb::str decoded(std::string_view text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

std::vector<nb::str> all_decoded(const std::vector<std::string>& texts) {
  std::vector<nb::str> all;
  all.reserve(texts.size());
  for (const std::string& text : texts) all.push_back(decoded(text));
  return all;
}

void translate(const std::exception_ptr& caught, void* /*payload*/) {
  const auto raise = [](PyObject* type, nb::handle value) { PyErr_SetObject(type, value.ptr()); };
  try {
    std::rethrow_exception(caught);
  } catch (const BadInput& error) {
    raise(PyExc_ValueError, decoded(error.what()));
  } catch (const Unresolved& error) {
    raise(PyExc_ArithmeticError, decoded(error.what()));
  } catch (const std::system_error& error) {
    raise(PyExc_OSError, nb::make_tuple(error.code().value(), decoded(error.what())));
  } catch (const nb::builtin_exception&) {
    throw;
  } catch (const std::runtime_error& error) {
    raise(PyExc_RuntimeError, decoded(error.what()));
  }
}

Settings parse(const std::string& command, const std::map<std::string, nb::bytes>& texts,
               const std::map<std::string, std::string>& words,
               const std::map<std::string, std::vector<double>>& distributions) {
  std::map<std::string, input::TypedValue> typed;
  for (const auto& [name, text] : texts) typed[name] = {std::string(text.c_str(), text.size())};
  const nb::gil_scoped_release released;
  return Job::parse(command, typed, {distributions, words});
}

std::vector<std::string> text_columns(const Table& table) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const auto is_text = [i](const std::vector<Cell>& row) {
      const auto* text = std::get_if<std::string>(&row[i]);
      return text != nullptr && !text->empty();
    };
    if (std::ranges::any_of(table.rows, is_text)) names.push_back(table.columns[i]);
  }
  return names;
}

/// Values by their column, as a point's name spells them.
using Selection = std::map<std::string, std::string>;

/// The rows that have these values. A table that lacks one of the columns is about more than those
/// rows, and is left out.
std::vector<Table> selected_rows(const std::vector<Table>& tables, const Selection& selection) {
  std::vector<Table> chosen;
  for (const Table& table : tables) {
    const auto has_its_column = [&](const auto& entry) { return has_column(table, entry.first); };
    if (!std::ranges::all_of(selection, has_its_column)) continue;
    Table& part = chosen.emplace_back(Table{table.name, table.columns});
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      const auto is_met = [&](const auto& entry) {
        return number_text(table.number(row, entry.first)) == entry.second;
      };
      if (std::ranges::all_of(selection, is_met)) part.rows.push_back(table.rows[row]);
    }
  }
  return chosen;
}

plot::Figures drawable_figures(const Contents& contents, const Selection& selection) {
  plot::Figures drawn;
  if (!contents.figures || contents.result.tables.empty()) return drawn;
  for (plot::Figure& figure : contents.figures(selected_rows(contents.result.tables, selection))) {
    if (drawn.emplace_back(with_axis_limits(std::move(figure))).panels.empty()) drawn.pop_back();
  }
  return drawn;
}

template <class Value>
nb::ndarray<nb::numpy, Value> view_of(std::vector<Value>& values) {
  return {values.data(), {values.size()}};
}

void bind_results(nb::module_& module) {
  nb::class_<Table>(module, "Table")
      .def_ro("name", &Table::name)
      .def("csv", &Table::csv)
      .def("text_columns", text_columns)
      .def("readable",
           [](const Table& table) { return table.rows.empty() ? "" : readable(table); });
  nb::class_<Contents>(module, "Contents")
      .def_ro("experiment", &Contents::experiment)
      .def_ro("points", &Contents::points)
      .def_prop_ro("complete", [](const Contents& c) { return c.result.complete; })
      .def_prop_ro(
          "tables", [](const Contents& c) -> const auto& { return c.result.tables; })
      .def_prop_ro(
          "summary", [](const Contents& c) -> const auto& { return c.result.summary; })
      .def_prop_ro("warnings", [](const Contents& c) { return all_decoded(c.warnings); })
      .def_prop_ro("notes", [](const Contents& c) { return all_decoded(c.result.notes); })
      .def_prop_ro("shares", [](const Contents& c) { return shares_line(c.result.shares); })
      .def_prop_ro("timing_text", [](const Contents& c) { return store::timing_text(c.timing); })
      .def_prop_ro("timing",
                   [](const Contents& c) {
                     using Values = std::map<std::string, double>;
                     return c.timing.commands == 0 ? Values()
                                                   : Values{{"seconds", c.timing.seconds},
                                                            {"events", c.timing.events},
                                                            {"flips", c.timing.flips}};
                   })
      .def("figures", drawable_figures);
  nb::class_<Field>(module, "Field")
      .def_ro("name", &Field::name)
      .def_ro("offset", &Field::offset)
      .def_ro("rows", &Field::rows)
      .def_ro("columns", &Field::columns);
  nb::class_<Replicas>(module, "Replicas")
      .def_ro("fields", &Replicas::fields)
      .def_ro("seeds", &Replicas::seeds)
      .def_ro("numbers", &Replicas::numbers)
      .def_ro("samples", &Replicas::samples)
      .def_ro("samples_in_stage", &Replicas::samples_in_stage)
      .def_ro("sites", &Replicas::sites)
      .def_ro("shape", &Replicas::shape)
      .def_prop_ro("tallies", [](Replicas& all) {
        return nb::ndarray<nb::numpy, std::int64_t>(all.tallies.data(),
                                                    {all.seeds.size(), all.width});
      });
  nb::class_<Edges>(module, "Edges").def_prop_ro("ends", [](Edges& all) {
    return view_of(all.ends);
  });
  nb::class_<SavedFlips>(module, "SavedFlips")
      .def_ro("shape", &SavedFlips::shape)
      .def_prop_ro("start", [](SavedFlips& all) { return view_of(all.start); })
      .def_prop_ro("times", [](SavedFlips& all) { return view_of(all.times); })
      .def_prop_ro("sites", [](SavedFlips& all) { return view_of(all.sites); })
      .def_prop_ro("is_up", [](SavedFlips& all) { return view_of(all.is_up); });
}

void bind_job(nb::module_& module) {
  nb::class_<Settings>(module, "Settings")
      .def("has", has)
      .def("numbers", numbers_or_none)
      .def("dimension", dimension_of)
      .def("path", [](const Settings& settings, const std::string& name) {
        return fs::path(settings.words.at(name));
      });
  module.def("parse", parse);
  nb::class_<Job>(module, "Job")
      .def(nb::init<>())
      .def("stop", &Job::stop)
      .def("progress", &Job::progress)
      .def("take_warnings", [](Job& job) { return all_decoded(job.take_warnings()); })
      .def("simulate", &Job::simulate, WithoutGil())
      .def("preview", &Job::preview, WithoutGil())
      .def("exact", &Job::exact, WithoutGil())
      .def("load", &Job::load, WithoutGil())
      .def("merge", &Job::merge, WithoutGil())
      .def("status", &Job::status, WithoutGil())
      .def("export_to", &Job::export_to, WithoutGil())
      .def("flips", &Job::flips, nb::arg("run"), nb::arg("point"), nb::arg("replica"),
           nb::arg("seed").none(), WithoutGil())
      .def("edges", &Job::edges, nb::arg("run"), nb::arg("point"), nb::arg("replica"),
           nb::arg("seed").none(), WithoutGil())
      .def("replicas", &Job::replicas, WithoutGil());
}

}  // namespace
}  // namespace eastsim::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro's own parameter
NB_MODULE(_core, module) {
  using namespace eastsim::python;
  // A notebook or a daemon thread can keep results to the very end.
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(translate);
  module.attr("version") = eastsim::kVersion;
  bind_commands(module);
  bind_figures(module);
  bind_results(module);
  bind_job(module);
}
