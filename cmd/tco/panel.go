package main

import "github.com/spf13/cobra"

func panelCommand(*language) *cobra.Command { return &cobra.Command{Use: "tco"} }
