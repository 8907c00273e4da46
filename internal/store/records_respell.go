package store

import "context"

// respellNotes moves to some international numbers the notes that their subscribers
// have under other spellings. Of two notes about the same thing, the later stays.
func (s Records) respellNotes(ctx context.Context, numbers []string) error {
	if len(numbers) == 0 {
		return nil
	}
	countries, err := s.all.Config.Countries(ctx)
	if err != nil {
		return err
	}
	var spellings, owners []string
	for _, number := range numbers {
		for _, spelling := range countries.OtherSpellings(number) {
			spellings = append(spellings, spelling)
			owners = append(owners, number)
		}
	}
	if spellings == nil {
		return nil
	}
	places, err := s.q.PlacesWithNotes(ctx, spellings)
	if err != nil {
		return err
	}
	var from, to []string
	for _, place := range places {
		// PostgreSQL counts from 1.
		spelling, number := spellings[place-1], owners[place-1]
		if means, err := s.means(ctx, countries, spelling, number); err != nil {
			return err
		} else if means {
			from = append(from, spelling)
			to = append(to, number)
		}
	}
	if from == nil {
		return nil
	}
	return s.q.MoveNotes(ctx, notesChannel, from, to)
}
