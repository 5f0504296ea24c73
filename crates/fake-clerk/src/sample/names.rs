//! Names by culture, so that first and last names go together.

use fastrand::Rng;

/// One culture's names, separated by spaces. A name that is not plain ASCII is followed by a colon
/// and the spelling used in addresses.
struct Culture {
    percent: u32,
    first: &'static str,
    last: &'static str,
}

const CULTURES: &[Culture] = &[
    // English, and names common where it is spoken
    Culture {
        percent: 36,
        first: "Olivia Liam Emma Noah Amelia Oliver Harper Ethan Grace Henry Maya Jack Nora \
               Samuel Ruby Theo Hannah Marcus Mary-Jane:maryjane Isaac",
        last: "Smith Johnson Taylor Brown Walker Wright Bennett Hughes Foster Reed Sullivan \
               Hayes Carter Morgan O'Brien:obrien Lloyd-Evans:lloydevans Fisher Price \
               Murphy Brooks",
    },
    // Spanish and Portuguese
    Culture {
        percent: 13,
        first: "José:jose María:maria Sofía:sofia Mateo Lucía:lucia João:joao Inês:ines \
               Andrés:andres Camila Ramón:ramon",
        last: "García:garcia Muñoz:munoz Rodríguez:rodriguez Fernández:fernandez Silva \
               Gonçalves:goncalves Peña:pena Araújo:araujo Torres López:lopez",
    },
    // French and Italian
    Culture {
        percent: 8,
        first: "Zoë:zoe Chloé:chloe François:francois Amélie:amelie Léo:leo Giulia \
               Niccolò:niccolo Hélène:helene",
        last: "Lefèvre:lefevre Dubois Moreau Côté:cote Rossi D'Angelo:dangelo \
               Béranger:beranger Conti",
    },
    // German and Nordic
    Culture {
        percent: 8,
        first: "Jürgen:juergen Søren:soren Åsa:asa Björn:bjorn Lena Freja Matthias Ingrid",
        last: "Müller:mueller Weiß:weiss Sørensen:sorensen Lindström:lindstrom \
               Schäfer:schaefer Hansen Becker Nyström:nystrom",
    },
    // Central European and Turkish
    Culture {
        percent: 5,
        first: "Łukasz:lukasz Zofia Tomáš:tomas İpek:ipek Çağla:cagla Emre Réka:reka",
        last: "Nowak Wójcik:wojcik Dvořák:dvorak Yılmaz:yilmaz Şahin:sahin Kovács:kovacs \
               Öztürk:ozturk",
    },
    // South Asian
    Culture {
        percent: 8,
        first: "Priya Arjun Ananya Rohan Fatima Imran Kavya Vikram",
        last: "Patel Sharma Khan Iyer Reddy Das Singh Nair",
    },
    // African
    Culture {
        percent: 5,
        first: "Amara Chidi Kwame Zanele Adébáyọ̀:adebayo Imani Tendai",
        last: "Okafor Mensah Dlamini Adeyemi Mwangi Diallo Moyo",
    },
    // Vietnamese
    Culture {
        percent: 3,
        first: "Linh Đức:duc Thảo:thao Minh Hương:huong",
        last: "Nguyễn:nguyen Trần:tran Lê:le Phạm:pham",
    },
    // Chinese
    Culture {
        percent: 4,
        first: "伟:wei 芳:fang 小明:xiaoming 秀英:xiuying 静:jing",
        last: "王:wang 李:li 张:zhang 陈:chen 刘:liu",
    },
    // Japanese
    Culture {
        percent: 3,
        first: "太郎:taro さくら:sakura 陽菜:hina 健:ken 美咲:misaki",
        last: "山田:yamada 佐藤:sato 鈴木:suzuki 田中:tanaka",
    },
    // Korean
    Culture {
        percent: 2,
        first: "민준:minjun 서연:seoyeon 지우:jiwoo 하은:haeun",
        last: "김:kim 이:lee 박:park 최:choi",
    },
    // Arabic
    Culture {
        percent: 2,
        first: "ليلى:layla عمر:omar نور:nour يوسف:yusuf",
        last: "حداد:haddad منصور:mansour خليل:khalil",
    },
    // Hebrew
    Culture {
        percent: 1,
        first: "נועה:noa איתי:itai תמר:tamar",
        last: "כהן:cohen לוי:levi פרץ:peretz",
    },
    // Ukrainian
    Culture {
        percent: 2,
        first: "Олена:olena Андрій:andrii Марія:mariia",
        last: "Шевченко:shevchenko Коваль:koval Бондар:bondar",
    },
];

/// The parts of made-up names, which give the long tail that a list cannot.
const SYLLABLES: [&str; 32] = [
    "bar", "ken", "mor", "ta", "vel", "son", "li", "dra", "hol", "win", "ri", "cas", "ne", "ford",
    "gu", "ste", "pa", "lom", "zi", "ther", "bec", "ow", "jan", "ru", "fel", "ich", "do", "wes",
    "ky", "mun", "sha", "tov",
];
const MADE_UP_NAMES: f64 = 30_000.0;
const MADE_UP_SURNAMES_PERCENT: u32 = 60;

/// How often each name is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Spread {
    /// All about as often, so that a small sample shows every kind.
    Even,
    /// A few very often and most rarely, as in real life.
    Skewed,
}

pub struct Name {
    pub written: String,
    pub in_addresses: String,
}

pub fn first_and_last(rng: &mut Rng, spread: Spread) -> (Name, Name) {
    let mut draw = rng.u32(0..100);
    let mut chosen = &CULTURES[0];
    for culture in CULTURES {
        if draw < culture.percent {
            chosen = culture;
            break;
        }
        draw -= culture.percent;
    }
    let first = one_of(rng, chosen.first, spread);
    let mut last = one_of(rng, chosen.last, spread);
    let is_latin = last.written.chars().all(|letter| letter < '\u{250}');
    if spread == Spread::Skewed && is_latin && super::chance(rng, MADE_UP_SURNAMES_PERCENT) {
        let word = made_up_word(rng);
        let (initial, rest) = word.split_at(1);
        last = Name {
            written: initial.to_uppercase() + rest,
            in_addresses: word,
        };
    }
    (first, last)
}

/// A word whose frequency falls with its rank, by Zipf's law.
pub fn made_up_word(rng: &mut Rng) -> String {
    const FIRST_RANK: f64 = 20.0;
    let rank = FIRST_RANK * (MADE_UP_NAMES / FIRST_RANK).powf(rng.f64());
    // An odd factor shuffles the ranks, so that common words do not all end alike.
    let number = rank as usize * 7_919;
    [0, 5, 10]
        .map(|shift| SYLLABLES[(number >> shift) % 32])
        .concat()
}

fn one_of(rng: &mut Rng, names: &'static str, spread: Spread) -> Name {
    let names: Vec<&str> = names.split(' ').collect();
    let name = match spread {
        Spread::Even => super::pick(rng, &names),
        Spread::Skewed => names[(rng.f64().powi(2) * names.len() as f64) as usize],
    };
    let (written, plain) = name.split_once(':').unwrap_or((name, name));
    Name {
        written: written.to_owned(),
        in_addresses: plain.to_ascii_lowercase(),
    }
}
