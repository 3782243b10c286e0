#include "base/table.hpp"
#include "base/text.hpp"
#include "hazards/catalogue.hpp"
#include "model/site/flags.hpp"
#include "report/district/map_data.hpp"
#include "report/district/squares.hpp"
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
    EXPECT_THAT(attention.engineer[1].reasons, HasSubstr("grade D, 33 %NBS")); // never rounded up to the limit of 34
    EXPECT_THAT(result.ids(attention.data), ElementsAre("weakest", "weak", "sheltered"));
    EXPECT_THAT(attention.data[1].reasons, HasSubstr("Give soil_class"));

    const std::vector<Theme> themes = themes_of(result.table, attention);
    ASSERT_EQ(themes[1].column, "iep_grade");
    EXPECT_THAT(themes[1].counts, ElementsAre(1, 0, 2, 1, 1, 1, 1));
}

TEST(DistrictLists, ThinShieldingMattersOnlyIfTheZoneRestsOnIt) {
    const TypedResult result("site_id,flags,wind_zone,vsit_max,vsit_unshielded,zone_margin\n"
                             "firm,thin_shielding,High,40,43,4\nshaky,thin_shielding,High,40,45,4\n");
    EXPECT_THAT(result.ids(Attention(result.table).data), ElementsAre("shaky"));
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

TEST(DistrictMap, ASquareTakesTheMostSevereOfItsSites) {
    const TypedResult result("site_id,east,wind_zone,vsit_max\na,175.00001,Low,31\nb,175.00002,Very high,48\n"
                             "c,175.00003,,\nfar,175.1,Medium,35\n");
    const std::vector<Theme> themes = themes_of(result.table, Attention(result.table));
    const Squares squares(result.table, themes);
    ASSERT_EQ(squares.table().size, 2U);
    EXPECT_EQ(ResultColumn(squares.table(), "site_id").text(0), "3 sites");
    EXPECT_EQ(ResultColumn(squares.table(), "wind_zone").text(0), "Very high");
    EXPECT_EQ(ResultColumn(squares.table(), "vsit_max").number(0), 48);
    EXPECT_EQ(ResultColumn(squares.table(), "wind_zone").text(1), "Medium");
}

TEST(DistrictMap, LeavesOutTheLargestColumnToKeepItsBudget) {
    std::string text = "site_id,wind_zone,address,essay\n";
    for (int i = 0; i < 200; ++i) {
        text += fmt::format("{0},Low,{0} High Street,{0}{1}\n", i, std::string(1000, 'x'));
    }
    const TypedResult result(text);
    const Attention attention(result.table);
    const MapData data = map_data(result.table, themes_of(result.table, attention), &attention, "", 100'000);
    EXPECT_LE(data.json.size(), 100'000U);
    EXPECT_THAT(data.left_out, ElementsAre("essay"));
    EXPECT_THAT(data.json, HasSubstr("199 High Street"));
}

class ReportCommand : public Workspace {};

TEST_F(ReportCommand, RefusesWhatIsNotAResultAndKeepsWhatIsThere) {
    write("sites.csv", "longitude,latitude\n175,-40\n");
    write("out.csv", "site_id,status\n1,failed\n");
    write("kept.html", "mine");
    EXPECT_THAT(program({"report", "sites.csv", "--html", "a.html"}).log, HasSubstr("sites.csv"));
    EXPECT_EQ(program({"report", "absent.gpkg", "--html", "a.html"}).code, 2);
    EXPECT_EQ(program({"report", "out.csv", "--html", "kept.html"}).code, 2);
    EXPECT_EQ(program({"report", "out.csv", "--html", "out.csv", "--overwrite"}).code, 2);
    EXPECT_EQ(read_file(path("kept.html")), "mine");
    EXPECT_THAT(files(), ElementsAre("kept.html", "log", "out.csv", "sites.csv"));
    EXPECT_EQ(program({"report", "out.csv", "--html", "kept.html", "--overwrite"}).code, 0);
    EXPECT_THAT(read_file(path("kept.html")), HasSubstr("0 ok, 0 partial, 1 failed"));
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
