// Panels that the figures of every experiment are made of.
#pragma once

#include <functional>

#include "figures/figure.hpp"

namespace eastsim::plot {

inline constexpr const char* kTime = "time *t*";

/// Whether a column has too many values for a key, and takes a colour bar.
bool is_large_sweep(const Table& table, const std::string& column);

/// The groups of a column. For a large sweep they are shaded by value and have no titles, and the
/// panel gains the colour bar.
std::vector<Group> sweep_groups(Panel& panel, const Table& table, const std::string& column = "eps",
                                const std::string& symbol = "ε");

/// Points for each value of the sweep; or for a large one, lines in bands of their errors.
Panel sweep_panel(const Table& table, const std::string& x, const std::string& y, Axis across,
                  Axis up, const std::string& column = "eps", const std::string& symbol = "ε");

/// Points for a few values of one column, each with any theory as a line.
Panel family_panel(const std::vector<Group>& family, const std::string& x, const std::string& y,
                   Axis across, Axis up, const std::string& theory = "theory");

/// Two columns of a group, as a line and as dashes, in bands of their errors.
void add_line_and_dashes(Panel& panel, const Group& group, const std::string& x,
                         const std::string& line, const std::string& dashes);

/// Panels with one x axis, above one another.
Figure stacked(std::string name, std::vector<Panel> panels);

inline Figure single_panel(Panel panel) { return {{}, {std::move(panel)}}; }

/// make(group) for some values of the sweep: as NAME, NAME-2 and so on, each with a title. NAME is
/// the table's unless it is given.
void add_each(Figures& all, const Table& table, const std::string& sweep,
              const std::function<Figure(const Group&)>& make, const std::string& name = {});

const Table* table_if(const std::vector<Table>& tables, const std::string& name);

}  // namespace eastsim::plot
