package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"tco/interlocking/lesson"
	"tco/layouts"
)

func newTable(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, 2, ' ', 0) }

func listCommand(lang *language) *cobra.Command {
	return &cobra.Command{
		Use:       "list [layouts|lessons|railways]",
		Short:     "List the built-in layouts, lessons or railways",
		ValidArgs: []string{"layouts", "lessons", "railways"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			table := newTable(cmd.OutOrStdout())
			if len(args) > 0 && args[0] == "lessons" {
				return errors.Join(listLessons(table, layouts.Language(*lang)), table.Flush())
			}
			if len(args) > 0 && args[0] == "railways" {
				return errors.Join(listRailways(table), table.Flush())
			}
			return errors.Join(listLayouts(table), table.Flush())
		},
	}
}

func listLayouts(w io.Writer) error {
	for _, name := range layouts.BuiltIn() {
		l, err := layouts.Load(name)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%s\t%s\n", name, l.Title)
	}
	return nil
}

func listRailways(w io.Writer) error {
	for _, name := range layouts.BuiltInRailways() {
		r, err := layouts.LoadRailway(name)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%s\t%s\n", name, strings.Join(r.Posts.List(), " "))
	}
	return nil
}

func listLessons(w io.Writer, language layouts.Language) error {
	course, err := lesson.Course()
	for _, l := range course {
		fmt.Fprintf(w, "%s\t%s\n", l.Name, l.Title.In(language))
	}
	return err
}

// routeEntry is the JSON form of a route, which is a public contract.
type routeEntry struct {
	From      string            `json:"from"`
	To        string            `json:"to"`
	Modes     []layouts.Mode    `json:"modes"`
	Points    map[string]string `json:"points"`
	Preferred bool              `json:"preferred"`
}

func routesCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "routes LAYOUT",
		Short:             "Print the route table",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeLayouts,
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := layouts.Load(args[0])
			switch {
			case err != nil:
				return err
			case asJSON:
				return writeRoutesJSON(cmd.OutOrStdout(), l.RouteTable())
			}
			return writeRoutes(cmd.OutOrStdout(), l.RouteTable())
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func writeRoutesJSON(w io.Writer, routes []*layouts.Route) error {
	entries := make([]routeEntry, len(routes))
	for i, r := range routes {
		entries[i] = routeEntry{r.From.Name, r.To.Name, r.Modes, map[string]string{}, r.Preferred}
		for _, need := range r.Points {
			entries[i].Points[need.Points.Name] = need.Lie.String()
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(entries)
}

func writeRoutes(w io.Writer, routes []*layouts.Route) error {
	table := newTable(w)
	fmt.Fprintln(table, "from\tto\tmodes\tpath\tpoints")
	for _, r := range routes {
		path, points := "other", make([]string, len(r.Points))
		if r.Preferred {
			path = "preferred"
		}
		for i, need := range r.Points {
			points[i] = need.Points.Name + need.Lie.String()
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", r.From.Name, r.To.Name, strings.Trim(fmt.Sprint(r.Modes), "[]"), path, strings.Join(points, " "))
	}
	return table.Flush()
}
