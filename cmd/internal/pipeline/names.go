package pipeline

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/seatbound/seatbound/internal/lists"
)

// mainFiles are those that each stage always writes.
var mainFiles = map[string][]string{
	stageIngest: {ingestName, districtsName}, stageCalibrate: {modelName}, stageOptimize: {solutionName},
	stageReport: {
		"report.html", "report.md", "seats.csv", "seats.parquet", "district-scores.csv", "district-scores.parquet",
	},
}

func certificateName(state, kind string) string {
	return "certificates/" + strings.TrimSuffix(state+"-"+kind, "-unit") + ".json"
}

// foundStems are those of the files of a state's FoundPlans, in their order.
func foundStems(state string) []string {
	return []string{"found/" + state, "found/" + state + "-majority"}
}

// sampleNames returns a sample's table, its matrix, and so many saved plans.
func sampleNames(stem string, saved int) []string {
	names := []string{"sample/" + stem + ".parquet", "sample/" + stem + "-assignments.parquet"}
	return append(names, lists.Times(saved, func(k int) string {
		return fmt.Sprintf("sample/%s-%d.csv", stem, k+1)
	})...)
}

// partyStem is for the party sample of the plan at this place.
func partyStem(state string, plan int) string {
	if plan == 0 {
		return state + "-party"
	}
	return fmt.Sprintf("%s-plan-%d-party", state, plan+1)
}

var figureName = regexp.MustCompile(`^(curve|chances|tangent|bounds|scale|(seats|shares|tiles)(-\d+)?|` +
	`(scale|ranks|sample|ensemble)-[A-Z]{2}|map-[A-Z]{2}-(units|found|plan-\d))\.(svg|png)$`)

// checkRoom refuses, before the slow steps, a folder in which their files or the report's could not be written.
func (p *Pipeline) checkRoom(withReport bool) error {
	names := slices.Clone(mainFiles[stageOptimize])
	for _, problem := range p.analysis.Problems {
		for _, kind := range problem.Ceilings {
			names = append(names, certificateName(problem.State, kind))
		}
		if problem.Sample.Auto || problem.Sample.Plans > 0 {
			names = append(names, sampleNames(problem.State, problem.Sample.Save)...)
		}
		for _, plan := range problem.Matched() {
			names = append(names, sampleNames(partyStem(problem.State, plan), problem.Sample.Save)...)
		}
		searches := lists.OneIf(problem.Search) + lists.OneIf(problem.SeeksMajorities())
		for _, stem := range foundStems(problem.State)[:searches] {
			names = append(names, stem+".csv", stem+".geojson")
		}
	}
	if err := p.Folder.CheckRoom(stageOptimize, names); err != nil || !withReport {
		return err
	}
	names = slices.Clone(mainFiles[stageReport])
	if p.isNation() {
		for _, problem := range p.analysis.Problems {
			names = append(names, "states/"+problem.State+".html")
		}
	}
	figures, _ := os.ReadDir(p.Folder.Path("figures")) // there may be none
	for _, figure := range figures {
		if figureName.MatchString(figure.Name()) {
			names = append(names, "figures/"+figure.Name())
		}
	}
	return p.Folder.CheckRoom(stageReport, append(names, "figures/curve.svg"))
}
