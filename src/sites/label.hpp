#pragma once

#include "base/cell.hpp"

#include <functional>
#include <vector>

namespace sitehazard {

/// How people name a site: by the columns of sites.label, else by kept columns that look like an address, else by its
/// id.
class SiteLabel {
public:
    SiteLabel() = default;
    /// `asked` is sites.label, and `columns` are the names of those at hand, as the sites or a result has them.
    SiteLabel(const std::vector<std::string>& asked, const std::vector<std::string>& columns);

    /// The places of the label's columns among those at hand. None if sites go by their ids.
    [[nodiscard]] std::vector<std::size_t> places() const;

    /// "2/14A Main Street, Tawa", on one line. Empty if all its cells are.
    [[nodiscard]] std::string text(const std::function<Cell(std::size_t place)>& cell) const;
    /// The same, of cells as put_cell() writes them, such as Site::kept.
    [[nodiscard]] std::string text(std::string_view record) const;

    /// What a column's name says that it holds, in the order of an address.
    enum class Part : std::uint8_t { unit, number, suffix, street, street_type, suburb, town, whole, other };

private:
    std::vector<std::pair<std::size_t, Part>> parts_;
};

std::vector<std::string> names_of_fields(const std::vector<Field>& fields);

} // namespace sitehazard
