//go:build unix

package main

import "testing"

func TestPastedLinesAreCommandsWithOrWithoutBrackets(t *testing.T) {
	v := openWithRoute(t)
	v.send("\x1b[200~wait 5s\rwa")
	v.send("it 6s\r\x1b[201~")
	v.sees("08:01:31")
	v.send("wait 5s\rwait 6s\r")
	v.sees("08:01:42")
	v.tookNoKeys()
}

func TestCtrlHDeletes(t *testing.T) {
	v := openWithRoute(t)
	v.send(":abcx\bd")
	v.sees(":abcd")
}
