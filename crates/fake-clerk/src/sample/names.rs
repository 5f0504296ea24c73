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

pub struct Name {
    pub written: &'static str,
    pub in_addresses: String,
}

pub fn first_and_last(rng: &mut Rng) -> (Name, Name) {
    let mut draw = rng.u32(0..100);
    let mut chosen = &CULTURES[0];
    for culture in CULTURES {
        if draw < culture.percent {
            chosen = culture;
            break;
        }
        draw -= culture.percent;
    }
    (one_of(rng, chosen.first), one_of(rng, chosen.last))
}

fn one_of(rng: &mut Rng, names: &'static str) -> Name {
    let name = super::pick(rng, &names.split(' ').collect::<Vec<_>>());
    let (written, plain) = name.split_once(':').unwrap_or((name, name));
    Name {
        written,
        in_addresses: plain.to_ascii_lowercase(),
    }
}
