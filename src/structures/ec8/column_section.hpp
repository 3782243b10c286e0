#pragma once

namespace sitehazard::ec8 {

/// A rectangular concrete section with half its steel at each face. mm and MPa.
struct ColumnSection {
    double depth = 0; ///< h, in the direction of bending
    double breadth = 0;
    double bar_inset = 0; ///< d2, from a face to the centres of its bars
    double steel_area = 0;
    double fck = 0;
    double fyk = 0;
};

struct SectionState {
    double neutral_axis; ///< mm from the compression face
    double moment;       ///< N mm about mid-depth
};

/// The ultimate state under an axial compression in N, by the rectangular block of EN 1992-1-1 3.1.7.
/// Both are no_value if the neutral axis would lie outside the section.
SectionState section_resistance(const ColumnSection& section, double axial);

} // namespace sitehazard::ec8
