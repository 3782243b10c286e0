#include "base/table.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "model/site/flags.hpp"
#include "report/district/basis.hpp"
#include "report/district/cautions.hpp"
#include "report/district/map_data.hpp"
#include "report/district/squares.hpp"
#include "report/district/wind_reasons.hpp"
#include "report/html/view.hpp"
#include "report/style/wording.hpp"
#include "support/workspace.hpp"

#include <fmt/core.h>

namespace sitehazard::testing {
namespace {

/// A result in memory, from comma-separated text. Its sites lie in a row near Whanganui unless it gives `east`.
class TypedResult {
public:
    explicit TypedResult(const std::string& text) : rows_(parse_table(text)) {
        table.size = rows_.size();
        for (const auto& cell : rows_.front().cells) {
            table.fields.push_back({cell.first});
        }
        table.cell = [this](std::size_t row, std::size_t column) {
            return Cell(std::string_view(rows_[row].text(table.fields[column].name)));
        };
        table.position = [this](std::size_t row) {
            return Point{rows_[row].cells.contains("east") ? rows_[row].number("east") : 175.0, -40};
        };
        table.outline = [](std::size_t) { return Rings(); };
    }

    [[nodiscard]] std::vector<std::string> ids(const std::vector<ListedSite>& concerns) const {
        std::vector<std::string> names;
        names.reserve(concerns.size());
        for (const ListedSite& concern : concerns) {
            names.push_back(rows_[concern.row].text("site_id"));
        }
        return names;
    }

    ResultTable table;

private:
    std::vector<TableRow> rows_;
};

TEST(DistrictLists, PutTheGravestReasonFirst) {
    const TypedResult result("site_id,status,flags,wind_zone,vsit_max,iep_status,iep_grade,iep_nbs,priority,priority_"
                             "score,priority_reasons\n"
                             "calm,ok,,Low,30,ok,B,70,low,1,\n"
                             "windy,ok,,Specific design,56,ok,A,90,low,1,\n"
                             "windier,ok,thin_shielding,Specific design,60,ok,C,40,medium,5,\n"
                             "sheltered,ok,thin_shielding,Low,31,ok,A,90,low,1,\n"
                             "old,ok,,Low,30,incomplete,,,high,9,masonry\n"
                             "weak,partial,soil_assumed,Low,30,ok,D,33.6,low,1,\n"
                             "weakest,partial,no_elevation,,,ok,E,12,low,1,\n");
    const Attention attention(result.table);
    EXPECT_THAT(result.ids(attention.engineer), ElementsAre("weakest", "weak", "old", "windier", "windy"));
    EXPECT_THAT(attention.engineer[1].words->reasons,
                HasSubstr("grade D, 33 %NBS")); // never rounded up to the limit of 34
    EXPECT_THAT(result.ids(attention.data), ElementsAre("weakest", "weak", "sheltered"));
    EXPECT_THAT(attention.data[1].words->reasons, HasSubstr("No soil map covers the site."));

    const std::vector<Theme> themes = themes_of(result.table, attention);
    ASSERT_EQ(themes[1].column, "iep_grade");
    EXPECT_THAT(themes[1].counts, ElementsAre(1, 0, 2, 1, 1, 1, 1));
}

TEST(DistrictLists, ThinShieldingMattersOnlyIfTheZoneRestsOnIt) {
    const TypedResult result("site_id,flags,wind_zone,vsit_max,vsit_unshielded,zone_margin\n"
                             "firm,thin_shielding,High,40,43,4\nshaky,thin_shielding,High,40,45,4\n");
    EXPECT_THAT(result.ids(Attention(result.table).data), ElementsAre("shaky"));
    // A shed's 100-year speeds rise by 3.8 m/s, and so the zone's 500-year speed by 3.8 * 45 / 41 = 4.2.
    const TypedResult sheds(
        "site_id,flags,wind_zone,zone_unshielded,vsit_max,vsit_unshielded,zone_margin\n"
        "firm,thin_shielding,High,High,36.4,38,4\nshaky,thin_shielding,High,Very high,36.4,40.2,4\n");
    EXPECT_THAT(sheds.ids(Attention(sheds.table).data), ElementsAre("shaky"));
}

TEST(DistrictLists, OnlyAnAssessmentsGradeOrFindingCounts) {
    const TypedResult result("site_id,road_grade,ec8_status,ec8_finding\na,E,ok,meets\nb,A,ok,does not meet\n");
    EXPECT_THAT(result.ids(Attention(result.table).engineer), ElementsAre("b"));
}

TEST(DistrictLists, InAustraliaTheClassDecides) {
    const TypedResult result("site_id,east,wind_zone,wind_class\nn4,146,Specific design,N4\n"
                             "beyond,146,Specific design,Specific design\n");
    const Attention attention(result.table);
    EXPECT_THAT(result.ids(attention.engineer), ElementsAre("beyond"));
    EXPECT_EQ(themes_of(result.table, attention).front().column, "wind_class");
}

TEST(DistrictLists, AFlagOnMostSitesIsSaidOnce) {
    std::string text = "site_id,flags\nown,hazard_factor_estimated;elevation_gap\n";
    for (int i = 0; i < 30; ++i) {
        text += fmt::format("{},hazard_factor_estimated\n", i);
    }
    const TypedResult result(text);
    const Attention attention(result.table);
    EXPECT_THAT(attention.widespread, ElementsAre("hazard_factor_estimated"));
    EXPECT_THAT(result.ids(attention.data), ElementsAre("own"));
}

TEST(DistrictLists, EveryFlagThatLowersAStatusHasAListAndARemedy) {
    std::set<std::string> codes;
    for (const Flag* flag : all_flags()) {
        EXPECT_TRUE(codes.emplace(flag->code).second) << flag->code;
        EXPECT_TRUE(flag->effect == Effect::advice || !(flag->remedy.list.empty() || flag->remedy.text.empty()))
            << flag->code;
    }
}

TEST(DistrictLists, ASpeedAboveTheTableIsExplained) {
    const TypedResult result("flags,wind_zone,table_zone,speed_zone,vsit_dir,mt_s\n"
                             "speed_above_table,Low,Low,Very high,S,1.3\n");
    const Attention attention(result.table);
    EXPECT_THAT(attention.engineer.at(0).words->reasons, HasSubstr("gives. The hill raises a southerly by 30 %."));
}

TEST(DistrictLists, EqualPrioritiesGoByTheirOrder) {
    const TypedResult result("site_id,priority,priority_score,priority_order,priority_reasons\n"
                             "a,high,9,1,old\nb,high,9,2.5,old\nc,high,8,7,old\n");
    EXPECT_THAT(result.ids(Attention(result.table).engineer), ElementsAre("b", "a", "c"));
}

TEST(DistrictReasons, NameWhatRaisedTheWindByTheMethodThatGaveTheZone) {
    const TypedResult result(
        "wind_zone,speed_zone,table_zone,vsit_dir,mt_e,mlee_e,tc_e,ms_e,elevation,sources,table_roughness,"
        "table_exposure,table_topography\n"
        "High,High,Low,E,1.71,1,3,0.9,100,mt=layer,,,\n"
        "High,High,Low,E,1.35,1.35,2,1,100,mt=layer,,,\n"
        "High,High,Low,E,1.2,1,3,1,100,mt_n=layer;mt_e=set,,,\n"
        "High,High,Low,E,1.12,1,3,1,800,mt=layer,,,\n"
        "High,High,Low,E,1,1,1,1,5,mt=layer,,,\n"
        "High,Low,High,E,1.71,1,3,1,100,mt=layer,open,exposed,T3\n"
        "High,Low,Low,E,1.71,1,3,1,100,mt=layer,open,exposed,T3\n");
    const WindReasons reasons(result.table);
    EXPECT_EQ(reasons.cause(0, false), "the hill raises an easterly by 71 %");
    EXPECT_EQ(reasons.account(0),
              "The strongest wind is an easterly: the hill raises it by 71 %, and shelter lowers it by 10 %.");
    EXPECT_EQ(reasons.cause(1, false),
              "the lee of the ranges raises an easterly by 35 %, and it arrives over open ground or water");
    EXPECT_THAT(reasons.cause(2, false), HasSubstr("was given"));
    EXPECT_EQ(reasons.cause(3, false), "the high ground raises an easterly by 12 %");
    EXPECT_EQ(reasons.cause(4, false), "an easterly arrives over open ground or water");
    EXPECT_THAT(reasons.cause(5, false), AllOf(HasSubstr("the table"), HasSubstr("T3"), Not(HasSubstr("71"))));
    EXPECT_EQ(reasons.cause(6, false), ""); // neither method gave it
}

TEST(DistrictCautions, WhatMayBeUnsafeAtManySitesComesFirst) {
    std::string text = "site_id,flags,elevation_cell\nnowhere,no_position,\n";
    for (int i = 0; i < 99; ++i) {
        text += fmt::format("{},land_cover_gap{},{}\n", i, i < 4 ? ";soil_borderline" : "", i < 60 ? 30 : 5);
    }
    const TypedResult result(text);
    const RunRecord record{
        .counts = RecordedCounts{.by_waived = {{"soil_borderline", 6}, {"soil_gap", 50}, {"soil_assumed", 70}}},
        .facts = RunFacts{.notices = {{"coarse_elevation", ""},
                                      {"soil_borderline_unflagged", ""},
                                      {"soil_assumed_unflagged", ""},
                                      {"column_renamed", ""}}}};
    std::vector<std::string> said;
    for (const DistrictCaution& one : district_cautions(result.table, Attention(result.table).flag_counts, record)) {
        said.push_back(fmt::format("{} {} {}", one.code, one.sites.value_or(0), one.caution.leaning()));
    }
    EXPECT_THAT(said, ElementsAre("coarse_elevation 60 May be too low", "land_cover_gap 99 Errs on the safe side",
                                  "soil_borderline 10 May be too low", "no_position 1 No result",
                                  "soil_assumed 70 May be too high or too low")); // which changes no answer
}

TEST(DistrictCautions, EveryFlagHasWordsWithoutJobKeys) {
    for (const Flag* flag : all_flags()) {
        const Caution caution = caution_of(flag->code);
        EXPECT_THAT(caution.leans, ::testing::AnyOf("empty", "low", "either", "safe", "note"))
            << "add " << flag->code << " to data/report/cautions.csv";
        EXPECT_THAT(caution.topic + caution.words, Not(HasSubstr("_"))) << flag->code;
        EXPECT_THAT(caution.topic, Not(HasSubstr(";"))) << flag->code;
    }
    EXPECT_EQ(caution_of("from_a_later_version").words, "From a later version.");
}

TEST(DistrictBasis, TakesTheHeightFromTheSitesOrElseFromTheSettings) {
    const auto height = [](const std::string& rows, const RecordedSettings& settings) {
        const View basis = basis_view(TypedResult(rows).table, settings, false);
        const auto item =
            std::ranges::find(basis.items(), "Roof height", [](auto& one) { return one.items()[0].text(); });
        return item != basis.items().end() ? item->items()[1].items()[0].items()[0].text() : "";
    };
    EXPECT_EQ(height("height\n4\n12.5\n", {{"/defaults/height", "8"}}), "4 to 12.5 m, site by site");
    EXPECT_EQ(height("height\n5\n9\n3\n5\n5\n", {}), "5 m at 60\u00a0% of sites, and otherwise the site's own");
    EXPECT_EQ(height("site_id\na\n", {{"/defaults/height", "8"}, {"/set/height", "10"}}), "10 m");
    EXPECT_EQ(height("site_id\na\n", {{"/defaults/height", "8"}, {"/sites/columns/height", "roof"}}), "site by site");
    EXPECT_EQ(height("site_id\na\n", {}), "");
}

TEST(DistrictBasis, EachInputHasATitleOfItsOwn) {
    std::set<std::string> titles;
    for (const Input* input : all_inputs()) {
        EXPECT_TRUE(titles.insert(input_title(*input)).second) << input->name << ": " << input_title(*input);
    }
    EXPECT_EQ(input_title(*find_input("ms_ne")), "Shielding multiplier from the NE");
    EXPECT_EQ(input_title(*find_input("damping")), "EN 1998-1: viscous damping");
}

TEST(DistrictMap, ASiteFarFromTheRestDoesNotWidenIt) {
    std::string text = "east\n145\n";
    for (int i = 0; i <= 200; ++i) {
        text += fmt::format("{}\n", 175 + i * 0.001);
    }
    const Box extent = district_extent(TypedResult(text).table);
    EXPECT_NEAR(extent.min.x, 175, 1e-9);
    EXPECT_NEAR(extent.max.x, 175.2, 1e-9);
}

TEST(DistrictMap, ASquareTakesTheMostSevereOfItsSites) {
    const TypedResult result("site_id,east,wind_zone,vsit_max,coast_distance,nearest_fault_distance,slope\n"
                             "a,175.00001,Low,31,40,2.5,0.3\nb,175.00002,Very high,48,90,2.4,0.1\n"
                             "c,175.00003,,,,,\nfar,175.1,Medium,35,900,7,0\n");
    const std::vector<Theme> themes = themes_of(result.table, Attention(result.table));
    const Squares squares(result.table, themes);
    ASSERT_EQ(squares.table().size, 2U);
    EXPECT_EQ(ResultColumn(squares.table(), "site_id").text(0), "3 sites");
    EXPECT_EQ(ResultColumn(squares.table(), "wind_zone").text(0), "Very high");
    EXPECT_EQ(ResultColumn(squares.table(), " vsit_max").text(0), "44 to 50 m/s");
    EXPECT_EQ(ResultColumn(squares.table(), "slope").number(0), 0.3);
    EXPECT_EQ(ResultColumn(squares.table(), "coast_distance").number(0), 40);
    EXPECT_EQ(ResultColumn(squares.table(), "nearest_fault_distance").number(0), 2.4);
    EXPECT_EQ(ResultColumn(squares.table(), "wind_zone").text(1), "Medium");
}

TEST(DistrictMap, LeavesOutTheLargestColumnToKeepItsBudget) {
    std::string text = "site_id,wind_zone,address,essay\n";
    for (int i = 0; i < 200; ++i) {
        text += fmt::format("{0},Low,{0} High Street,{0}{1}\n", i, std::string(1000, 'x'));
    }
    const TypedResult result(text);
    const Attention attention(result.table);
    const MapData data = map_data(result.table, themes_of(result.table, attention), attention, {}, {.budget = 150'000});
    EXPECT_LE(data.json.size(), 150'000U);
    EXPECT_THAT(data.left_out, ElementsAre("essay"));
    EXPECT_THAT(data.json, HasSubstr("199 High Street"));
}

TEST(ReportWording, SubscriptsOnlySingleLetters) {
    std::string marked;
    const View runs = notation("M_z,cat, k_μ, γ_I and hazard_factor, v_des_0");
    for (const View& run : runs.items()) {
        marked += run.items()[0].text() + "[" + run.items()[1].text() + "]";
    }
    EXPECT_EQ(marked, "M[z,cat], k[μ], γ[I] and hazard_factor, v_des_0[]");
}

TEST(ReportWording, NumbersNeverMislead) {
    EXPECT_EQ(fixed_number(-0.04, 1), "0.0");
    EXPECT_EQ(short_number(100), "100");
    EXPECT_EQ(counted(1'234'567, "site"), "1,234,567 sites");
    EXPECT_EQ(share_text(1, 1000), "<1\u00a0%");
    EXPECT_EQ(share_text(999, 1000), ">99\u00a0%");
    EXPECT_EQ(date_text("2026-01-31T09:30:00Z"), "31 January 2026");
}

} // namespace
} // namespace sitehazard::testing
