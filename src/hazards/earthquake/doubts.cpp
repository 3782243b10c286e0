#include "hazards/earthquake/criteria.hpp"

#include "standards/earthquake/as1170_4.hpp"
#include "standards/earthquake/nzs1170_5.hpp"

namespace sitehazard {
namespace {

constexpr Doubted doubted_soil{"soil_class", "soil class"};
constexpr Doubted doubted_z{"hazard_factor", "hazard factor"};
constexpr Doubted doubted_design{"c_design", "design coefficient"};
constexpr Doubted doubted_elastic{"c_elastic", "elastic coefficient"};

/// Works a site's earthquake results again, with one thing changed.
class QuakeSides {
public:
    QuakeSides(const SiteCriteria& site, const SiteSoil& soil, const QuakeResult& quake)
        : site_(&site), quake_(&quake),
          australian_(quake.standard == name_of(QuakeStandard::as1170_4)), own_{soil.soil, quake.hazard_factor,
                                                                                quake.fault_assumed
                                                                                    ? assumed_fault_distance
                                                                                    : quake.fault_distance} {}

    /// The class that is shown may not be the one that governs, so `soil` alone is worked.
    [[nodiscard]] Doubt on_soil(SoilClass soil) const {
        return Doubt()
            .band(doubted_soil, quake_->soil_class, soil_class_name(soil, australian_))
            .add(against({soil, own_.z, own_.fault_distance}, {quake_->c_elastic, quake_->c_design}));
    }

    [[nodiscard]] Doubt at_z(double z) const {
        Doubt doubt;
        if (!site_->ledger.use_of(input::eq_zone).chosen) {
            doubt.band({"eq_zone", "earthquake zone"}, quake_->eq_zone, nzs1170_5::nzs3604_zone(z));
        }
        return doubt.coefficient(doubted_z, own_.z, z).add(against({own_.soil, z, own_.fault_distance}, shaking(own_)));
    }

    [[nodiscard]] Doubt far_from_faults() const { return against({own_.soil, own_.z}, shaking(own_)); }

private:
    struct Shaking {
        double elastic = no_value;
        double design = no_value;
    };

    [[nodiscard]] double used(const Input& input) const { return site_->ledger.use_of(input).chosen.value; }

    /// Unknown under EN 1998-1, whose spectrum a national annex may fix for one ground type.
    [[nodiscard]] Shaking shaking(const nzs1170_5::Site& ground) const {
        const double r = quake_->return_factor;
        if (!known(quake_->c_design) || quake_->standard == name_of(QuakeStandard::en1998)) {
            return {};
        }
        const double period = used(input::period);
        if (australian_) {
            const double elastic =
                as1170_4::design_hazard(r, ground.z) * as1170_4::static_spectral_shape(ground.soil, period);
            return {elastic, elastic * used(input::sp) / used(input::ductility)};
        }
        return {nzs1170_5::elastic_coefficient(ground, period, r),
                nzs1170_5::design_coefficient(ground, period, r, used(input::ductility), used(input::sp))};
    }

    /// `from` is what the site's own coefficients are compared as.
    [[nodiscard]] Doubt against(const nzs1170_5::Site& ground, const Shaking& from) const {
        const Shaking other = shaking(ground);
        Doubt doubt;
        if (!quake_->design_category.empty()) {
            const double kpz = as1170_4::design_hazard(quake_->return_factor, ground.z);
            doubt.band({"design_category", "earthquake design category"}, quake_->design_category,
                       as1170_4::design_category(site_->importance_level, ground.soil, kpz, site_->z));
        }
        doubt.coefficient(doubted_design, quake_->c_design, quake_->c_design * (other.design / from.design));
        if (!doubt.matters()) { // the least design coefficient can hide a change
            doubt.coefficient(doubted_elastic, quake_->c_elastic, quake_->c_elastic * (other.elastic / from.elastic));
        }
        return doubt;
    }

    const SiteCriteria* site_;
    const QuakeResult* quake_;
    bool australian_;
    nzs1170_5::Site own_;
};

/// Each of these flags is raised where the class itself is in doubt, so it only remains to say by how much.
void measure_soil_doubts(Flags& flags, const SiteSoil& soil, const QuakeSides& sides) {
    const SoilClass next =
        soil.soil == SoilClass::e ? SoilClass::d : static_cast<SoilClass>(static_cast<int>(soil.soil) + 1);
    for (const Flag* flag : {&flag::soil_assumed, &flag::soil_nearby, &flag::soil_borderline, &flag::soil_gap}) {
        if (flags.has(*flag)) {
            flags.weigh(*flag, sides.on_soil(next));
        }
    }
    if (flags.has(flag::soil_mixed)) {
        flags.weigh(flag::soil_mixed, sides.on_soil(soil.soil)); // the coefficient of the class that is shown
    }
}

} // namespace

void weigh_quake_doubts(SiteCriteria& site, const SiteSoil& soil, const QuakeResult& quake, const ZDoubts& z) {
    const QuakeSides sides(site, soil, quake);
    measure_soil_doubts(site.flags, soil, sides);
    if (known(z.most)) { // the higher side first, since that is the one to be told of
        const Doubt higher = sides.at_z(std::max(z.most, quake.hazard_factor));
        site.flags.weigh(flag::hazard_factor_estimated,
                         higher.matters() ? higher : sides.at_z(std::min(z.least, quake.hazard_factor)));
    }
    if (known(z.mapped)) {
        site.flags.weigh(flag::hazard_factor_tabled, sides.at_z(z.mapped));
    }
    if (quake.fault_assumed && quake.near_fault_factor > 1) {
        site.flags.weigh(flag::fault_assumed, sides.far_from_faults());
    }
}

} // namespace sitehazard
