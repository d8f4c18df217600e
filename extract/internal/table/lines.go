package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// Limits on a file after unpacking, so that the wrong file gets an error before it fills the memory.
const (
	maxFileBytes = 4 << 30
	maxLineBytes = 1 << 20
)

var errTooBig = errorf("the file is larger than the limit of %d GiB; keep only the columns and rows that you need", maxFileBytes>>30)

// bufferBytes is how much is read at a time, unless a line is longer.
const bufferBytes = 64 << 10

// endOfFileMark is the Ctrl-Z that DOS programs append.
const endOfFileMark = '\x1a'

// line is a line of text in UTF-8, without its ending.
type line struct {
	number int
	text   string
}

// lineReader is the one place where bytes become text. It makes one string of many lines, so that a line costs no
// allocation; whoever keeps part of a line for long should clone it.
type lineReader struct {
	blocks *bufio.Scanner

	block        string // whole lines, with LF between them
	blockIsPlain bool   // none of them needs decoding

	number    int
	bytesRead int64
	// The first line with characters beyond ASCII in UTF-8, and the first that is not UTF-8; or 0.
	firstUTF8, firstNotUTF8 int
}

func newLineReader(r io.Reader) (*lineReader, error) {
	if file, ok := r.(fs.File); ok { // Its size saves reading up to the limit.
		if info, err := file.Stat(); err == nil && info.Size() > maxFileBytes {
			return nil, errTooBig
		}
	}
	text, err := openText(r)
	if err != nil {
		return nil, err
	}
	blocks := bufio.NewScanner(text)
	blocks.Buffer(make([]byte, bufferBytes), maxLineBytes+len("\r\n"))
	blocks.Split(scanWholeLines)
	return &lineReader{blocks: blocks}, nil
}

// next returns io.EOF at the end. A line ends at LF, CRLF or a lone CR.
func (r *lineReader) next() (line, error) {
	r.number++
	if r.block == "" {
		if err := r.readBlock(); err != nil {
			return line{}, err
		}
	}
	l := line{number: r.number}
	l.text, r.block, _ = strings.Cut(r.block, "\n")
	if !r.blockIsPlain && needsDecoding(l.text) {
		return r.decode(l)
	}
	return l, nil
}

func (r *lineReader) readBlock() error {
	found := r.blocks.Scan()
	r.bytesRead += int64(len(r.blocks.Bytes()))
	switch err := r.blocks.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return line{number: r.number}.errorf("longer than the limit of %d MiB; an edge list has one edge a line", maxLineBytes>>20)
	case err != nil:
		return readError(err)
	case !found:
		return io.EOF
	case r.bytesRead > maxFileBytes:
		return errTooBig
	}
	r.block = strings.ReplaceAll(strings.ReplaceAll(r.blocks.Text(), "\r\n", "\n"), "\r", "\n")
	r.blockIsPlain = !needsDecoding(r.block)
	return nil
}

// scanWholeLines takes all the whole lines that have been read. It leaves a final CR, since an LF may follow.
func scanWholeLines(data []byte, atEnd bool) (advance int, block []byte, err error) {
	end := len(data)
	if !atEnd {
		end = bytes.LastIndexAny(bytes.TrimSuffix(data, []byte("\r")), "\r\n") + 1
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

func needsDecoding(text string) bool {
	var bits byte
	rest := text
	for ; len(rest) >= 8; rest = rest[8:] {
		bits |= rest[0] | rest[1] | rest[2] | rest[3] | rest[4] | rest[5] | rest[6] | rest[7]
	}
	for i := range len(rest) {
		bits |= rest[i]
	}
	return bits >= utf8.RuneSelf || strings.IndexByte(text, 0) >= 0 || strings.IndexByte(text, endOfFileMark) >= 0
}

// decode gives a line in UTF-8 with composed accents, so that a name is the same however it was saved.
func (r *lineReader) decode(l line) (line, error) {
	if strings.Contains(l.text, "\x00") {
		return line{}, l.errorf("holds a zero byte, so this is not a text file; save the edges as CSV")
	}
	// Files that were joined together have a byte-order mark in the middle too.
	l.text = strings.TrimLeft(l.text, string(byteOrderMark))
	l.text = strings.TrimSuffix(l.text, string(endOfFileMark))
	switch {
	case !utf8.ValidString(l.text):
		l.text, _ = charmap.Windows1252.NewDecoder().String(l.text) // It takes any byte.
		r.firstNotUTF8 = cmp.Or(r.firstNotUTF8, l.number)
	case utf8.RuneCountInString(l.text) < len(l.text):
		r.firstUTF8 = cmp.Or(r.firstUTF8, l.number)
	}
	if r.firstUTF8 > 0 && r.firstNotUTF8 > 0 {
		return line{}, l.errorf("the file mixes encodings (line %d is UTF-8 and line %d is not); save all of it as UTF-8",
			r.firstUTF8, r.firstNotUTF8)
	}
	l.text = norm.NFC.String(l.text)
	return l, nil
}
