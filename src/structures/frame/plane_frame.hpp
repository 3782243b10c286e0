#pragma once

#include "structures/frame/solver.hpp"
#include "structures/framework/calculator.hpp"

#include <map>

namespace sitehazard {

/// Any plane frame under loads at its nodes.
Calculator plane_frame_calculator();

/// [[sections]], each with its stiffness and any `further` inputs.
Parameter sections_input(const std::vector<Parameter>& further = {});
/// [[nodes]] and [[members]].
std::vector<Parameter> geometry_inputs(bool required);
Parameter shear_deformation_input();

/// The rows of a list by name.
class RowNames {
public:
    explicit RowNames(const std::vector<Sheet>& rows);
    /// The row that a text input names. Any other name is refused.
    [[nodiscard]] std::size_t named_by(const Sheet& sheet, std::string_view key) const;

private:
    std::vector<std::string> names_;
    std::map<std::string, std::size_t, std::less<>> index_;
};

/// A member of one of the sections, between two nodes.
FrameMember member_of(const Sheet& frame, const std::vector<Sheet>& sections, std::size_t section, std::string name,
                      std::size_t from, std::size_t to);

/// The frame of a sheet's nodes and members.
PlaneFrame read_frame(const Sheet& sheet, const std::vector<Sheet>& sections);

/// Solves a frame. A mechanism is refused.
FrameResponse analyse_frame(const Sheet& sheet, const PlaneFrame& frame);

/// Tabulates a response, and returns it with any overrides.
FrameResponse response_steps(const Sheet& sheet, const PlaneFrame& frame, FrameResponse response);

} // namespace sitehazard
