package unitbound

import (
	"cmp"
	"slices"
)

// ShareRange returns bounds on the share of any district of legal size. Units
// may be split to fill a district, so the true range is no wider.
func (p *Problem) ShareRange() (least, most float64) {
	return max(-p.extremeShare(-1), 0), min(p.extremeShare(1), 1)
}

// extremeShare maximises sign·B/V by Dinkelbach's method: at a trial share it
// takes the units that exceed it most for each person, and tries their share next.
func (p *Problem) extremeShare(sign float64) float64 {
	type ranked struct {
		Unit
		excess float64
	}
	units := make([]ranked, len(p.units))
	var black, vap float64
	for i, u := range p.units {
		units[i].Unit = u
		black += u.Weight
		vap += u.Adults
	}
	for share := sign * black / vap; ; share = sign * black / vap {
		for i := range units {
			u := &units[i]
			u.excess = (sign*u.Weight - share*u.Adults) / max(u.Population, 1e-100)
		}
		slices.SortFunc(units, func(a, b ranked) int { return cmp.Compare(b.excess, a.excess) })
		var population float64
		black, vap = 0, 0
		for _, u := range units {
			room := p.least - population
			if u.excess > 0 {
				room = p.most - population
			}
			if room < 0 {
				break
			}
			part := min(room/max(u.Population, 1e-100), 1)
			population += part * u.Population
			black += part * u.Weight
			vap += part * u.Adults
		}
		if vap == 0 { // a district could have no adults, so no share is ruled out
			return max(sign, 0)
		}
		if sign*black/vap <= share {
			return share
		}
	}
}
