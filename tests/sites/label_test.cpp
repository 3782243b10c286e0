#include "sites/label.hpp"

#include "model/run/letterhead.hpp"
#include "results/stored_labels.hpp"
#include "support/workspace.hpp"

namespace sitehazard::testing {
namespace {

std::string label_among(const std::vector<std::pair<std::string, Cell>>& row,
                        const std::vector<std::string>& asked = {}) {
    std::vector<std::string> names;
    std::string record;
    for (const auto& [name, cell] : row) {
        names.push_back(name);
        put_cell(record, cell);
    }
    return SiteLabel(asked, names).text(record);
}

TEST(SiteLabels, AreTheKeptColumnsThatLookLikeAnAddress) {
    using namespace std::string_view_literals;
    EXPECT_EQ(label_among({{"address_id", 7.0}, {"Full Address", " 12 Main\r\nRoad "sv}}), "12 Main Road");
    EXPECT_EQ(label_among({{"owner_address", "PO Box 1"sv}, {"rating_address", "3 Hill St"sv}}), "3 Hill St");
    EXPECT_EQ(label_among({{"suburb", "Tawa"sv}, {"addr:street", "Main Road"sv}, {"addr:housenumber", 12.0}}),
              "12 Main Road, Tawa");
    EXPECT_EQ(label_among({{"unit_value", "2"sv},
                           {"address_number", std::int64_t{14}},
                           {"address_number_suffix", "A"sv},
                           {"road_name", "Māhoe"sv},
                           {"road_name_type", "Street"sv},
                           {"town_city", Cell()}}),
              "2/14A Māhoe Street");
    EXPECT_EQ(label_among({{"housenumber", "12"sv}, {"postal_address", "PO Box 1"sv}}), "");
    EXPECT_EQ(label_among({{"address", "x"sv}, {"plan", "DP 5"sv}, {"lot", "Lot 1"sv}}, {"Lot", "sites.plan"}),
              "Lot 1 DP 5");
}

class LabelledJob : public Workspace {
protected:
    std::string job(const std::string& more) {
        write("sites.csv", "id,lon,lat,No.,Street,status\na,175.3,-39.9,12,Main Road,Tawa\nb,175.3,-39.9,,,\n");
        return typed_inputs + "[sites]\npath = 'sites.csv'\n" + more;
    }
};

TEST_F(LabelledJob, AResultKeepsItsLabelsAndLetterhead) {
    write("logo.png", "not read by a run");
    screen(job("keep = ['street']\nlabel = ['No.', 'street', 'status']\n"
               "[report]\ntitle = 'Zones'\norganisation = 'Kāpiti'\nlogo = '.\\logo.png'\nwording = \"One\\nTwo\"\n"));
    const StoredResult result(path("out.gpkg"));
    const StoredLabels labels(result);
    EXPECT_EQ(labels[0], "12 Main Road Tawa");
    EXPECT_EQ(labels[1], "b");
    EXPECT_FALSE(result.find("input_Street").has_value());
    const Letterhead letterhead = Letterhead::of(result.record().value_or(RunRecord()));
    EXPECT_THAT((std::vector{letterhead.title, letterhead.organisation, letterhead.logo, letterhead.wording}),
                ElementsAre("Zones", "Kāpiti", path("logo.png"), "One\nTwo"));
}

TEST_F(LabelledJob, MistakesNameTheirKey) {
    EXPECT_THAT(refusal(job("label = ['stret']\n")), AllOf(HasSubstr("sites.label"), HasSubstr("'Street'")));
    EXPECT_THAT(refusal(job("[report]\nlogo = 'gone.png'\n")), AllOf(HasSubstr("report.logo"), HasSubstr("gone.png")));
    EXPECT_THAT(refusal(job("[report]\norganization = 'x'\n")), HasSubstr("Did you mean 'organisation'"));
}

} // namespace
} // namespace sitehazard::testing
