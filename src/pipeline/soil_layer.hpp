#pragma once

#include "pipeline/class_field.hpp"
#include "pipeline/job.hpp"
#include "pipeline/value_layer.hpp"
#include "standards/soil.hpp"

namespace sitehazard {

/// What a soil layer says of one site.
struct MappedSoil {
    SoilKind kind = SoilKind::vs30;
    SoilClass soil = SoilClass::d;
    double vs30 = no_value; ///< unless the layer holds classes
};

class SoilLayer {
public:
    SoilLayer(const SoilJob& job, const LayerContext& context);

    /// The softest soil at a position or under its parcel.
    [[nodiscard]] std::optional<MappedSoil> at(Point position, const Rings& parcel) const;

    void report(Notices& notices) const;

private:
    /// A class's index, or a Vs30 made negative, so that softer is greater.
    [[nodiscard]] double softness(const Cell& cell) const;

    const SoilJob* job_;
    SoilKind kind_;
    mutable UnknownClasses unknown_;
    ValueLayer values_;
};

} // namespace sitehazard
