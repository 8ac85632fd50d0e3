# With no variables, `make` writes the national example to out/ and a mapped report on
# Alabama's counties to out/alabama. Point it at your own files with variables, here or
# on the command line; only the stages after a change run again.
#
#   make assess UNITS=Geojson_AL.v06.zip PLANS="enacted.csv proposal.csv"
#   make UNITS=Geojson_AL.v06.zip PLANS="enacted.csv proposal.csv" CURVE=best SAMPLE=auto SEARCH=yes
#
# Each variable stands for the flag of the same name. The three *_FLAGS take any other
# flags, written as for the shell. A variable for files may list several, with no spaces in
# their names. COLUMN, WHERE and LABELS may have spaces, and take several values with ; between
# them. A switch, such as SEARCH, is turned off by 0, no, off or false, and on by any other word.

DIR = out

# From here on, `make settings` writes the names, from the program's flags.

# ingest
EXAMPLE =
HISTORY =
DISTRICTS =
ELECTIONS =
MEMBERS =
UNITS =
SHAPES =
GRAPH =
JOIN =
VOTES =
INCUMBENTS =
BLOCKS =
PLACE =
ONLY_COVERED =
PLANS =
LABELS =
ENSEMBLES =
COLUMN =
WHERE =
STATE =
INGEST_FLAGS =

# calibrate
COVARIATES =
CURVE =
LINK =
MODEL =
CALIBRATE_FLAGS =

# optimize
MIN =
MAX =
BOUNDS =
STATES =
SEATS =
TOLERANCE =
SEED =
SCENARIOS =
CACHE =
SAMPLE =
SAMPLER =
CHAINS =
KEEP_COUNTIES =
SAVE_PLANS =
SEARCH =
OBJECTIVE =
EFFORT =
MAX_CUT_EDGES =
MAX_COUNTY_SPLITS =
MIN_POLSBY_POPPER =
PARTY_SEATS =
MIN_CORE =
LIKE_PLAN =
MATCH_PARTY =
MATCH_SAFETY =
OPTIMIZE_FLAGS =

ingest_args = $(strip \
	$(call whole,example,EXAMPLE) $(call whole,history,HISTORY) $(call files,districts,DISTRICTS) \
	$(call files,elections,ELECTIONS) $(call files,members,MEMBERS) $(call files,units,UNITS) \
	$(call files,shapes,SHAPES) $(call files,graph,GRAPH) $(call files,join,JOIN) \
	$(call files,votes,VOTES) $(call files,incumbents,INCUMBENTS) $(call files,blocks,BLOCKS) \
	$(call whole,place,PLACE) $(call switch,only-covered,ONLY_COVERED) $(call files,plan,PLANS) \
	$(call several,label,LABELS) $(call files,ensemble,ENSEMBLES) $(call several,column,COLUMN) \
	$(call several,where,WHERE) $(call whole,state,STATE) $(INGEST_FLAGS))
calibrate_args = $(strip \
	$(call each,covariate,COVARIATES) $(call whole,curve,CURVE) $(call whole,link,LINK) \
	$(call whole,model,MODEL) $(CALIBRATE_FLAGS))
optimize_args = $(strip \
	$(call whole,min,MIN) $(call whole,max,MAX) $(call whole,bounds,BOUNDS) \
	$(call each,states,STATES) $(call whole,seats,SEATS) $(call whole,tolerance,TOLERANCE) \
	$(call whole,seed,SEED) $(call switch,scenarios,SCENARIOS) $(call whole,cache,CACHE) \
	$(call whole,sample,SAMPLE) $(call whole,sampler,SAMPLER) $(call whole,chains,CHAINS) \
	$(call switch,keep-counties,KEEP_COUNTIES) $(call whole,save-plans,SAVE_PLANS) $(call switch,search,SEARCH) \
	$(call whole,objective,OBJECTIVE) $(call whole,effort,EFFORT) $(call whole,max-cut-edges,MAX_CUT_EDGES) \
	$(call whole,max-county-splits,MAX_COUNTY_SPLITS) $(call whole,min-polsby-popper,MIN_POLSBY_POPPER) $(call each,party-seats,PARTY_SEATS) \
	$(call whole,min-core,MIN_CORE) $(call switch,like-plan,LIKE_PLAN) $(call switch,match-party,MATCH_PARTY) \
	$(call switch,match-safety,MATCH_SAFETY) $(OPTIMIZE_FLAGS))
file_variables = DISTRICTS ELECTIONS MEMBERS UNITS SHAPES GRAPH JOIN VOTES INCUMBENTS BLOCKS PLANS ENSEMBLES

# That is all that it writes.

# Name an installed program here to skip the build.
SEATBOUND = bin/seatbound
# Debian's Jupyter, statsmodels and SciPy packages belong to the system's Python.
PYTHON = $(firstword $(wildcard /usr/bin/python3) python3)
GOLANGCI_LINT = golangci-lint

export CGO_ENABLED = 0

.PHONY: all alabama assess build test settings race lint compatibility notebooks browser-test bench dist clean FORCE

all: $(DIR)/report.html

# A variable's value is text, and reaches the shell in quotes. A $ in it is text too,
# unless it starts a reference to another variable.
hash := \#
open := (
text = $(if $(findstring $$$(open),$(value $1))$(findstring $${,$(value $1))$(findstring $$$$,$(value $1)),$($1),$(value $1))
quote = '$(subst ','\'',$1)'
quote_each = $(foreach word,$1,$(call quote,$(word)))
home = $(patsubst ~/%,$(HOME)/%,$1)
paths = $(foreach f,$(call home,$(call text,$1)),$(or $(if $(findstring *,$f),$(wildcard $f)),$f))

# Each of these makes the flag $1 from the variable named $2.
files = $(foreach f,$(call paths,$2),--$1 $(call quote,$f))
each = $(foreach word,$(call text,$2),--$1 $(call quote,$(word)))
whole = $(if $(strip $(call text,$2)),--$1 $(call quote,$(call home,$(call text,$2))))
several = $(subst ;,' --$1 ',$(call whole,$1,$2))
switch = $(if $(strip $($2)),--$1$(if $(filter 0 n N no No NO off Off OFF false False FALSE,$($2)),=false))

# DIR is in the names of make's own targets, which cannot hold these.
reserved := % : ; = | * ? [ \ $$ $(open) $(hash)
ifneq (1,$(words $(call text,DIR))$(strip $(foreach c,$(reserved),$(findstring $c,$(call text,DIR)))))
$(error DIR must be one word without any of $(reserved). For another folder, run seatbound with --dir)
endif
override DIR := $(call home,$(strip $(DIR)))

# An input may be FILE#part, a folder whose files count too, or a shapefile with its siblings.
with_siblings = $1 $(foreach x,shp dbf prj cpg SHP DBF PRJ CPG,$(addsuffix .$x,$(basename $(filter %.shp %.SHP %.dbf %.DBF,$1))))
without_parts = $(foreach f,$1,$f $(firstword $(subst $(hash), ,$f)))
named := $(foreach v,$(file_variables),$(call paths,$v))
files_in = $(foreach f,$(wildcard $(subst =, ,$1)),$(if $(wildcard $f/.),,$f))

# Inputs go by content, since a file that is moved into place keeps its old date.
local = $(foreach f,$1,$(if $(filter /%,$f),$f,./$f))
checksum = $(if $(strip $1),$(shell find -L $(call quote_each,$(call local,$(sort $1))) -type f -exec cksum {} + 2> /dev/null | sort | cksum))
ingest_sum := $(call checksum,$(call with_siblings,$(call without_parts,$(named)) $(call files_in,$(INGEST_FLAGS))))
calibrate_sum := $(call checksum,$(call paths,MODEL) $(call files_in,$(CALIBRATE_FLAGS)))

# After a stage runs, its settings and the checksums of its inputs and result are
# noted. It runs again if any has changed since, or if one of the files it wrote is gone.
in_dir = $(call quote,$(DIR)/$1)
note = $(strip $($1_args) $($1_sum) $(shell cksum 2> /dev/null < $(call in_dir,$2)))
written = $(addprefix $(DIR)/,$(shell sed -n 's/.*"name": "\(.*\)",/\1/p' $(foreach s,$(or $($1_stages),$1),$(call in_dir,.seatbound-$s.json)) 2> /dev/null))
differs = $(subst x$1,,x$2)$(subst x$2,,x$1)
noted = $(strip $(shell cat $(call in_dir,.make-$1) 2> /dev/null))
stale = $(if $(call differs,$(noted),$(note))$(filter-out $(wildcard $(written)),$(written)),FORCE)
remember = @{ printf '%s\n' $(call quote,$($1_args) $($1_sum)); cksum < $(call in_dir,$2); } > $(call in_dir,.make-$1)

# The stages note their warnings here, so that each shows once in a run of make.
ifndef WITHIN
warned := $(DIR)/.make-warned
$(addprefix $(DIR)/,ingest.json model.json solution.json report.html) alabama: export SEATBOUND_WARNED := $(warned)
$(shell rm -f $(call quote,$(warned)))
endif

$(DIR)/ingest.json: $(filter bin/seatbound,$(SEATBOUND)) $(call stale,ingest,ingest.json)
	$(hushed)$(SEATBOUND) ingest --dir $(call quote,$(DIR)) $(ingest_args) $(hush)
	$(call remember,ingest,ingest.json)

$(DIR)/model.json: $(DIR)/ingest.json $(call stale,calibrate,model.json)
	$(hushed)$(SEATBOUND) calibrate --dir $(call quote,$(DIR)) $(calibrate_args) $(hush)
	$(call remember,calibrate,model.json)

$(DIR)/solution.json: $(DIR)/model.json $(call stale,optimize,solution.json)
	$(hushed)$(SEATBOUND) optimize --dir $(call quote,$(DIR)) $(optimize_args) $(or $(hush),> /dev/null)
	$(call remember,optimize,solution.json)

$(DIR)/report.html: $(DIR)/solution.json $(call stale,report,report.html)
	$(hushed)$(SEATBOUND) report --dir $(call quote,$(DIR)) $(hush)
	$(call remember,report,report.html)

# With no variables, the survey's stages print only what goes wrong. Its report has their warnings.
ifeq ($(ingest_args)$(calibrate_args)$(optimize_args)$(filter-out all,$(MAKECMDGOALS)),)
hush = 2>&1 > /dev/null) || { printf '%s\n' "$$said" >&2; exit 1; }
hushed = said=$$(
.SILENT:
endif
ifeq ($(ingest_args)$(calibrate_args)$(optimize_args),)
all: alabama
endif

alabama: $(DIR)/report.html
	@$(MAKE) --silent --no-print-directory WITHIN=yes DIR=$(call in_dir,alabama) EXAMPLE=alabama assess

# `make assess UNITS=...` is the command of that name, which runs whole or not at all.
assess_args = $(ingest_args) $(calibrate_args) $(optimize_args)
assess_sum = $(ingest_sum) $(calibrate_sum)
assess_stages = ingest calibrate optimize report
assess: $(DIR)/.make-assess
$(DIR)/.make-assess: $(filter bin/seatbound,$(SEATBOUND)) $(call stale,assess,solution.json)
	$(SEATBOUND) assess --dir $(call quote,$(DIR)) $(assess_args)
	$(call remember,assess,solution.json)

build: bin/seatbound

bin/seatbound: go.mod go.sum $(shell find cmd data ingest calibrate optimize report internal -name testdata -prune -o \
		-type f ! -name '*_test.go' ! -name '*.md' -print)
	go build -o $@ ./cmd/seatbound
	@touch $@

test:
	go test ./...

settings:
	go test ./cmd/seatbound -run TheMakefileFollowsTheFlags -update

# The race detector needs a C compiler, and slows the long statistical tests twentyfold.
# So of the larger packages, it runs the tests that put several cores to work.
race: export CGO_ENABLED = 1
race:
	go test -race ./internal/progress ./internal/geometry
	go test -race ./ingest -run 'CountiesAndAssignments|TheAlabamaExample|PlansOfPolygons|PairsAndVotes'
	go test -race ./optimize -run 'ASampleIsRecomputed|TheFoundPlan|AMisfittedRegion|WhichPlans'
	go test -race ./optimize/redraw -run 'TheSameOnAnyCores|AnEndless'

# Holds the program and its Go API to every release, which it builds from git's history.
compatibility:
	bash .ci/compatibility

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	go build ./...
	go vet ./...
	$(GOLANGCI_LINT) run ./...

# Executes the notebooks into .cache/notebooks. NOTEBOOK_DIR=notebooks refreshes the committed outputs.
NOTEBOOK_DIR = .cache/notebooks
notebooks: bin/seatbound
	PATH="$(dir $(PYTHON)):$$PATH" $(PYTHON) -m nbconvert --to notebook --execute --ExecutePreprocessor.record_timing=False \
		--output-dir $(NOTEBOOK_DIR) notebooks/*.ipynb

# Needs Node.js, and Chromium on the PATH or in $CHROMIUM.
browser-test: bin/seatbound
	test -d .cache/node_modules/playwright-core || npm install --prefix .cache --no-package-lock playwright-core@1.64.1
	NODE_PATH=.cache/node_modules node .ci/browser.cjs bin/seatbound

# BENCH is a pattern for the jobs to run. docs/performance.md says how to install the peers.
# BASELINE is a folder with the Go program of another sampler and search, to time beside these on its AL.json.
BENCH =
BASELINE =
# RELEASE is an earlier seatbound program, to time beside this one on the real states.
RELEASE =
bench: bin/seatbound
	NODE_PATH=".cache/node_modules:$$NODE_PATH" go run ./cmd/internal/bench -python $(PYTHON) -only $(call quote,$(BENCH)) \
		-baseline $(call quote,$(BASELINE)) -release $(call quote,$(RELEASE))

PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
dist:
	go run ./cmd/internal/dist $(PLATFORMS)

# Results are left alone: their folder may hold files of yours.
clean:
	rm -rf bin dist .cache
