package neo

import (
	"testing"
)

func TestPeopleGetTheirFullNames(t *testing.T) {
	for _, c := range []struct {
		node properties
		want string
	}{
		{properties{"name": "Ada", "surname": "Byron"}, "Ada Byron"},
		{properties{"firstName": "Ada", "lastName": "Byron", "email": "a@b"}, "Ada Byron"},
		{properties{"First Name": "Ada", "FAMILY_NAME": "Byron", "name": "ada15"}, "Ada Byron"},
		{properties{"name": "Ada Byron", "surname": "Byron"}, "Ada Byron"},
		{properties{"fullName": "BYRON, Ada", "surname": "Byron"}, "BYRON, Ada"},
		{properties{"name": "Leena", "surname": "Lee"}, "Leena Lee"},
		{properties{"name": "Ada", "surname": int64(7)}, "Ada"},
		{properties{"lastName": "Byron"}, "Byron"},
	} {
		if got := c.node.guess(); got != c.want {
			t.Errorf("%v is named %q, want %q", c.node, got, c.want)
		}
	}
}
