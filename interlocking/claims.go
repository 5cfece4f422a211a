package interlocking

import (
	"iter"
	"slices"

	"tco/layouts"
)

// claimTerms yields the terms that a route falls under, with their claims.
func (il *Interlocking) claimTerms(r *layouts.Route) iter.Seq2[*layouts.Claim, *layouts.ClaimTerm] {
	return func(yield func(*layouts.Claim, *layouts.ClaimTerm) bool) {
		for _, c := range il.layout.Claims.All {
			for _, term := range c.Terms {
				if term.Routes.Has(r) && !yield(c, term) {
					return
				}
			}
		}
	}
}

// lastClaimed returns the index of the section whose release ends a term.
func lastClaimed(r *layouts.Route, term *layouts.ClaimTerm) int {
	// A route may pass a section twice; the second time counts.
	last := len(r.Sections) - 1
	for term.Past != nil && r.Sections[last] != term.Past {
		last--
	}
	return last
}

// startClaimTimers is told that a train has released a section of a route.
func (il *Interlocking) startClaimTimers(r *layouts.Route, released int) {
	for c, term := range il.claimTerms(r) {
		if lastClaimed(r, term) == released {
			il.claims[c.ID] = max(il.claims[c.ID], il.now+term.Time)
		}
	}
}

// extendClaims adds the whole cancelling time, even if a clear approach frees the route itself at once.
// That waits until a cancelled hold is entered or ends: setting its route again undoes the cancelling.
func (il *Interlocking) extendClaims(h *hold) {
	for c := range il.claimTerms(h.route) {
		il.claims[c.ID] = max(il.claims[c.ID], h.claimEnds(c))
	}
}

// claimEnds returns when the cancelling of a hold lets go of a claim, or 0.
func (h *hold) claimEnds(c *layouts.Claim) (ends layouts.Tick) {
	for _, term := range c.Terms {
		if h.cancelled && term.Routes.Has(h.route) && h.next <= lastClaimed(h.route, term) {
			ends = max(ends, h.freeAt+term.Time)
		}
	}
	return ends
}

func (il *Interlocking) claimed(c *layouts.Claim) bool {
	return il.until(il.claims[c.ID]) > 0 || il.hasClaimant(c)
}

// hasClaimant reports whether a route, or a train without one, still has a claim.
func (il *Interlocking) hasClaimant(c *layouts.Claim) bool {
	claims := func(h *hold) bool {
		return slices.ContainsFunc(c.Terms, func(term *layouts.ClaimTerm) bool {
			return term.Routes.Has(h.route) && h.next <= lastClaimed(h.route, term)
		})
	}
	return slices.ContainsFunc(il.holds, claims) || slices.ContainsFunc(il.passages, claims)
}
