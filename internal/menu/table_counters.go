package menu

// Counters returns the columns of a step's table in which an empty cell means 0: those that the menu adds to,
// and the one by which a leaderboard ranks. Any other empty number, such as a price, is unknown and stays unset.
func (n *Node) Counters() []string {
	var counters []string
	if n.choice != nil && n.choice.Table != nil {
		list := n.choice.Table
		if list.Limit > 0 && len(list.Order) > 0 && list.Order[0].Descending {
			counters = append(counters, list.Order[0].Column)
		}
	}
	for _, use := range n.Program.Columns {
		if use.Table == n.Table.Name && use.Role == Added {
			counters = append(counters, use.Column)
		}
	}
	return counters
}
