package ussdc

import "github.com/starhash/starhash/internal/ussd"

const (
	statusUnknownNumber uint32 = 1
	statusBarred        uint32 = 13
)

// AboutSubscriber reports whether a status that refuses a charge concerns that
// subscriber alone, and so says nothing about the network's billing.
func AboutSubscriber(status uint32) bool {
	switch status {
	case StatusLowBalance, StatusAbsent, statusUnknownNumber, statusBarred:
		return true
	}
	return meanings[status].Reason == ussd.HungUp
}
